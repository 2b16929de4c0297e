"""How the analysis refuses, and how it warns."""

from dataclasses import dataclass


class AnalysisError(Exception):
    """A refusal. The message names the file, the cause and the remedy; the code is stable."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Notice:
    """Something that the reader of a result should know; it ends up in its `warnings`."""

    code: str
    message: str
    #: True where the numbers may be wrong; False where it only says what was assumed or inferred.
    serious: bool = False
