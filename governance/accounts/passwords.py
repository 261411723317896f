"""Reads a password for a command. It is never an argument, which other users could see."""

import getpass
import os
import sys

from django.utils.translation import gettext as _

from governance.core.errors import Refusal


def read_password() -> str:
    if given := os.environ.get("CONSOLE_PASSWORD"):
        return given
    if not sys.stdin.isatty():
        raise Refusal(_("There is no terminal to ask for a password on. Set CONSOLE_PASSWORD."))
    try:
        password, again = getpass.getpass(_("Password: ")), getpass.getpass(_("Password again: "))
    except EOFError:
        raise Refusal(_("No password was given.")) from None
    if password != again:
        raise Refusal(_("The two passwords differ."))
    return password
