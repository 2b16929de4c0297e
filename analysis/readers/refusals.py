"""The ways in which a file is refused. A cause names lines and columns, never their text."""

from analysis.errors import AnalysisError

UNKNOWN = "it is damaged, or in a format that cannot be read"


def empty(name: str, cause: str = "is empty") -> AnalysisError:
    return AnalysisError("empty_file", f"{name} {cause}. Export the recording again.")


def cut_off(name: str, cause: str) -> AnalysisError:
    return AnalysisError("cut_off", f"{name} is cut off: {cause}. Copy or export it again.")


def damaged(name: str, cause: str, remedy: str = "Copy or export it again.") -> AnalysisError:
    return AnalysisError("damaged_file", f"{name} is damaged: {cause}. {remedy}")


def unclear(name: str, cause: str, remedy: str) -> AnalysisError:
    return AnalysisError("unclear_file", f"{name} cannot be read safely: {cause}. {remedy}")


class Unrelated(AnalysisError):
    """A file that may be perfectly sound, but is no recording. A zip or workbook skips it."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(
            "not_a_recording",
            f"{name} is not a gait recording: {cause}. Upload what the equipment exported: "
            "C3D, CSV or text, Excel, OpenSim, EDF, or a zip of these.",
        )
        self.name = name
        self.cause = cause

    def __reduce__(self) -> tuple[type["Unrelated"], tuple[str, str]]:
        return Unrelated, (self.name, self.cause)
