"""Bytes to text, a piece at a time."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO
from unicodedata import normalize

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.code_pages import evident_code_page
from governance.files.problems import BadFile, excerpt, too_long, unreadable

CHUNK_BYTES = 128 * 1024
# Text copied from a chat or a model's answer comes between two of these.
FENCE = "```"

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_UNMARKED = {
    "utf-32-le": re.compile(rb"([^\0].\0\0){2}", re.S),
    "utf-32-be": re.compile(rb"(\0\0.[^\0]){2}", re.S),
    "utf-16-le": re.compile(rb"(..){0,8}?([^\0]\0){2}", re.S),
    "utf-16-be": re.compile(rb"(..){0,8}?(\0[^\0]){2}", re.S),
}
# Python also has codecs that are not character sets, such as zlib and unicode_escape.
_CHARACTER_SET = re.compile(r"utf-(8|16|32)|cp\d|iso8859|mac-|ascii|koi8|shift_jis|gb|big5|euc|tis")


def count_lines(text: str) -> int:
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def decode(stream: IO[bytes], encoding: str | None) -> Iterator[str]:
    """The file's text in pieces of any length."""
    stream.seek(0)
    codec = _codec(stream.read(64), encoding)
    may_be_code_page = codec is None
    decoder = codecs.getincrementaldecoder(codec := codec or "utf-8")()
    offset = stream.seek(0)
    while True:
        data = stream.read(CHUNK_BYTES)
        held = len(decoder.getstate()[0])
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeDecodeError as error:
            stream.seek(0)
            page = evident_code_page(iter(partial(stream.read, CHUNK_BYTES), b"")) if may_be_code_page else None
            if page is None:
                raise _undecodable(stream, codec, offset - held + error.start) from None
            may_be_code_page = False
            decoder = codecs.getincrementaldecoder(codec := page)()
            offset = stream.seek(offset - held)
            continue
        yield text if offset else text.lstrip("\ufeff")
        if not data:
            return
        offset += len(data)


def split_lines(pieces: Iterable[str]) -> Iterator[list[str]]:
    """Batches of whole lines, each with its LF, CRLF or CR."""
    rest, done = "", 0
    for piece in pieces:
        lines = io.StringIO(rest + piece, newline="").readlines()
        # Only the first line can be longer than a piece.
        if lines and len(lines[0].rstrip("\r\n")) > limits.ROW_CHARACTERS:
            raise too_long(done + 1)
        rest = lines.pop() if lines else ""
        done += len(lines)
        yield lines
    # DOS tools end a file with Ctrl-Z.
    if rest := rest.removesuffix("\x1a"):
        yield [rest]


def _codec(head: bytes, encoding: str | None) -> str | None:
    """What the file says of itself wins over what the user says of it."""
    named = _lookup(encoding) if encoding else None
    for mark, codec in _MARKS.items():
        if head.startswith(mark):
            return codec
    if named not in (None, "utf-16", "utf-32"):
        return named
    matches = [(match.end(), codec) for codec, pattern in _UNMARKED.items() if (match := pattern.match(head))]
    return min(matches)[1] if matches else named and f"{named}-le"


def _lookup(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding.strip()).name
    except (LookupError, ValueError):
        name = ""
    if not _CHARACTER_SET.match(name):
        cause = _("“%(encoding)s” is not a known encoding. Try utf-8, utf-16, cp1252 or cp1258.")
        raise unreadable(cause % {"encoding": excerpt(encoding)})
    return name.removesuffix("-sig")


def _undecodable(stream: IO[bytes], codec: str, offset: int) -> BadFile:
    stream.seek(0)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(codec)("replace"), translate=True)
    line = 1
    for start in range(0, offset, CHUNK_BYTES):
        size = min(CHUNK_BYTES, offset - start)
        line += decoder.decode(stream.read(size), final=start + size == offset).count("\n")
    if codec != "utf-8":
        cause = _("The text is not valid %(encoding)s. Save the file as UTF-8, or name its encoding with --encoding.")
        return unreadable(cause % {"encoding": codec}, line)
    start = stream.seek(max(0, offset - 15))
    before, after = stream.read(offset - start), stream.read(25)
    sample = re.split(rb"[\r\n]", before)[-1] + re.split(rb"[\r\n]", after)[0]
    cause = _(
        "The text is not UTF-8, and its encoding cannot be told for certain. Save the file as UTF-8, or name the "
        "encoding: --encoding cp1252 (Western) reads “%(cp1252)s”, and --encoding cp1258 (Vietnamese) “%(cp1258)s”."
    )
    readings = {page: excerpt(normalize("NFC", sample.decode(page, "replace"))) for page in ("cp1252", "cp1258")}
    return unreadable(cause % readings, line)
