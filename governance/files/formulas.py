"""Keeps text from running as a spreadsheet formula, in a way that can be undone.

Text that already looks escaped gains one more apostrophe, so `unescape(escape(text)) == text` always.
Any other leading apostrophe, as in 's-Hertogenbosch, is left alone in both directions.
"""

import re

_RISKY = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
# The same for PostgreSQL, whose \s depends on the locale.
_SPACE = r"[\t-\r\u001c- \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
RISKY_IN_SQL = rf"^'*([\t\r\n]|{_SPACE}*[=+@＝＋－＠-])"


def escape(text: str) -> str:
    return "'" + text if _RISKY.match(text) else text


def unescape(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
