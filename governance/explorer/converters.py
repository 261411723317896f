"""Puts an entity code, which may hold any character, into one segment of a URL."""

import re

# Browsers and proxies rewrite slashes and dot segments even when percent-encoded, and a route cannot match a newline.
UNSAFE = re.compile(r"[~/\\\x00-\x1f]|\A\.(?=\.?\Z)")
ESCAPE = re.compile(r"~(?!00)([0-7][0-9A-F])")


class EntityCode:
    regex = ".+"

    def to_python(self, value: str) -> str:
        return ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)

    def to_url(self, value: object) -> str:
        return UNSAFE.sub(lambda match: f"~{ord(match[0]):02X}", str(value))
