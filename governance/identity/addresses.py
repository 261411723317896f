"""The published names for resolving addresses, which other programs import from here."""

from governance.identity.selectors.addresses import Match, Resolution, clean, resolve

__all__ = ["Match", "Resolution", "clean", "resolve"]
