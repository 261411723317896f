"""A file that was uploaded, with all that was said about it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, Any

from governance.core.actors import Actor
from governance.files import FileReport, ReadOptions
from governance.jobs.models import StoredFile


@dataclass
class Upload:
    """`fields` are the values of the page's own form fields. `progress` takes the number of rows read so far."""

    actor: Actor
    stored: StoredFile
    stream: IO[bytes]
    options: ReadOptions
    fields: dict[str, Any]
    report: FileReport = field(default_factory=FileReport)
    progress: Callable[[int], None] | None = None

    @property
    def name(self) -> str:
        return self.stored.name

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments that every importing service takes."""
        return {
            "actor": self.actor,
            "stream": self.stream,
            "name": self.name,
            "read_options": self.options,
            "report": self.report,
        }
