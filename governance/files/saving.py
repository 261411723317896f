"""Where an export goes on disk, and in which format."""

import os
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from django.utils.translation import gettext as _

from governance.core.errors import Refusal
from governance.files.problems import excerpt
from governance.files.writers import FORMATS

_SYNONYMS = {"ndjson": "jsonl", "tab": "tsv", "txt": "csv"}
# Other programs would take a file with one of these names for something that it is not.
_OTHER_SUFFIXES = re.compile(
    "xls[mb]?|ods|numbers|parquet|arrow|feather|avro|xml|html?|pdf|docx?|ya?ml|ttl|rdf|jsonld"
    "|zip|gz|bz2|xz|zst|7z|tar|db|sqlite|sql|pkl"
)


def format_of(path: str | os.PathLike[str], formats: Collection[str] = FORMATS, default: str = "csv") -> str:
    """The format that the file's suffix names. One that names no format at all gives `default`."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    named = suffix if suffix in formats else _SYNONYMS.get(suffix, suffix)
    if named in formats:
        return named
    if _OTHER_SUFFIXES.fullmatch(named) or named in FORMATS:
        cause = _("A .%(suffix)s file cannot be written. End the file's name with one of: %(formats)s.")
        raise Refusal(cause % {"suffix": excerpt(suffix), "formats": ", ".join(f".{each}" for each in formats)})
    return default


def save(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """An export that fails leaves no half-written file, and spares an earlier one."""
    in_place = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path if in_place else os.path.realpath(path))
    draft = target if in_place else target.with_name(f".export-{os.getpid()}.part")
    try:
        with draft.open("wb") as out:
            out.writelines(chunks)
        if not in_place:
            draft.replace(target)
    except OSError as error:
        raise unwritable(str(path), error) from None
    finally:
        if not in_place and os.path.exists(draft):
            draft.unlink()


def unwritable(name: str, error: OSError) -> Refusal:
    return Refusal(_("%(name)s cannot be written: %(error)s.") % {"name": name, "error": error.strerror})
