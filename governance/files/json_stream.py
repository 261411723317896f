"""Cuts a JSON array, or a run of indented objects, into its elements without holding the whole file."""

import json
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from governance.files import limits
from governance.files.decoding import FENCE, count_lines
from governance.files.json_values import invalid, parse_json, too_deep
from governance.files.problems import too_long, unreadable

_SPACE = re.compile(r"[ \t\r\n]*")
# Only finds where a value ends. What is wrong inside one is a problem of that row, which is reported later.
_SKIMMER = json.JSONDecoder(parse_int=len, parse_float=len, strict=False)


class Window:
    """The text ahead. It holds more than the longest row allowed, so a value that it cuts off is too long."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self.pieces = pieces
        self.text = ""
        self.at = 0
        self.line = 1
        self.ended = False

    def peek(self) -> str:
        """The next character that is not white space; empty at the end of the file."""
        while True:
            if not self.ended and len(self.text) - self.at <= limits.ROW_CHARACTERS + 1:
                self._fill()
            space = _SPACE.match(self.text, self.at)
            if space is None or space.end() == self.at:
                return self.text[self.at : self.at + 1]
            # A CR at the edge may be the first half of a CRLF.
            self.take(space.end() - (not self.ended and space.end() == len(self.text) and self.text[-1] == "\r"))

    def take(self, end: int) -> str:
        taken, self.at = self.text[self.at : end], end
        self.line += count_lines(taken)
        return taken

    def skip(self, character: str) -> bool:
        found = self.peek() == character
        self.at += found
        return found

    def value(self) -> tuple[int, str]:
        if not self.peek():
            raise unreadable(_("The file ends before the JSON array is closed."), self.line)
        try:
            end = _SKIMMER.raw_decode(self.text, self.at)[1]
        except RecursionError:
            raise unreadable(too_deep(), self.line) from None
        except json.JSONDecodeError as error:
            cut_off = not self.ended and error.msg.startswith("Unterminated")
            if cut_off or error.pos - self.at > limits.ROW_CHARACTERS:
                raise too_long(self.line) from None
            raise unreadable(invalid(error), self.line + count_lines(self.text[self.at : error.pos])) from None
        if end - self.at > limits.ROW_CHARACTERS:
            raise too_long(self.line)
        return self.line, self.take(end)

    def items(self) -> Iterator[tuple[int, str]]:
        """The first line and the text of each element of the array that comes next."""
        if not self.skip("["):
            raise unreadable(_("A JSON array is expected here."), self.line)
        while not self.skip("]"):
            yield self.value()
            if not self.skip(",") and self.peek() not in ("]", ""):
                raise unreadable(_("A comma is missing between two rows of the JSON array."), self.line)

    def members(self) -> Iterator[str]:
        """Each key of the object that comes next. The caller takes its value before asking for another."""
        if not self.skip("{"):
            raise unreadable(_("A JSON object is expected here."), self.line)
        while not self.skip("}"):
            line, text = self.value()
            key = parse_json(text, line)
            if not isinstance(key, str) or not self.skip(":"):
                raise unreadable(_("A key of the JSON object is not quoted, or has no colon after it."), self.line)
            yield key
            if not self.skip(",") and self.peek() not in ("}", ""):
                raise unreadable(_("A comma is missing between two keys of the JSON object."), self.line)

    def _fill(self) -> None:
        parts = [self.text[self.at :]]
        size = len(parts[0])
        for piece in self.pieces:
            parts.append(piece)
            if (size := size + len(piece)) > 2 * limits.ROW_CHARACTERS:
                break
        else:
            self.ended = True
        self.text, self.at = "".join(parts), 0
        if self.ended:
            self.text = self.text.removesuffix("\x1a").rstrip().removesuffix(FENCE)


def split_values(pieces: Iterator[str]) -> Iterator[tuple[int, str]]:
    """Each element's first line and text."""
    window = Window(pieces)
    if window.peek() != "[":
        while window.peek():
            yield window.value()
        return
    yield from window.items()
    if window.peek():
        raise unreadable(_("More text follows the end of the JSON array."), window.line)
