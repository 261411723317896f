"""The published names for allowing sources, which other programs import from here."""

from governance.explorer.selectors.sources import Grant, Located, locate, settings_version
from governance.explorer.services.sources import allow_source, change_settings, withdraw_source

__all__ = ["Grant", "Located", "allow_source", "change_settings", "locate", "settings_version", "withdraw_source"]
