class Refused(Exception):
    """A service will not do this. The message says why and what to do, in words for the user."""


class StaleEdit(Refused):
    def __init__(self) -> None:
        super().__init__(
            "Someone else changed this record while you were editing it, so nothing was saved. "
            "Open it again to see their change, then make yours."
        )
