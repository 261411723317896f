from dataclasses import dataclass
from enum import StrEnum


class Level(StrEnum):
    """Only an error means that candidates cannot be imported, reviewed and promoted."""

    ERROR = "error"
    WARNING = "warning"
    NOTICE = "notice"


@dataclass(frozen=True)
class Finding:
    """`check` and `subject` are for scripts, and are never translated."""

    level: Level
    check: str
    subject: str
    problem: str
    remedy: str


def error_if(essential: bool) -> Level:
    return Level.ERROR if essential else Level.WARNING
