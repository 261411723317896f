"""The base of every management command."""

import json
import os
import sys
from typing import Any

import psycopg
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.serializers.json import DjangoJSONEncoder
from django.db import Error, connection
from django.utils.translation import gettext as _

from governance.core import failures
from governance.core.actors import Channel, Operator, through
from governance.core.errors import Refusal
from governance.core.roles import roles_installed
from governance.core.schema import pending_migrations


class ConsoleCommand(BaseCommand):
    """Fails with one sentence and no traceback, and attributes its writes to the operator."""

    help: Any
    requires_system_checks: list[str] = []
    needs_database = True
    needs_setup = True
    _progress_shown = False

    @property
    def operator(self) -> Operator:
        return Operator.current()

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        self.help = str(self.help)  # argparse cannot wrap a lazy string.
        return super().create_parser(prog_name, subcommand, **kwargs)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                self._check_database()
            with through(Channel.COMMAND):
                result = super().execute(*args, **options)
            if not sys.stdout.closed:
                sys.stdout.flush()
            return result
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except (Error, psycopg.Error) as error:
            if failures.is_lock_wait(error):
                raise CommandError(failures.explanation(error)) from error
            cause = " ".join(str(error).strip().splitlines()[:1])
            if isinstance(error.__cause__, psycopg.errors.InsufficientPrivilege):
                cause += ". " + _("Run `axis-console doctor` to see what this role lacks.")
            raise CommandError(_("The database reported an error: %(cause)s") % {"cause": cause}) from error
        except UnicodeEncodeError as error:
            raise CommandError(_("An argument or the output is not valid in this encoding. Use UTF-8.")) from error
        except BrokenPipeError:
            # Python flushes the output again as it exits, which would fail in the same way.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise CommandError(_("The output was closed before all of it was written.")) from None
        except KeyboardInterrupt:
            raise CommandError(_("Interrupted."), returncode=130) from None
        finally:
            self.progress("")

    def _check_database(self) -> None:
        # The pool would retry for its whole timeout, and then hide the cause.
        if connection.connection is None:
            psycopg.connect(**connection.get_connection_params()).close()
        if self.needs_setup and (pending_migrations() or not roles_installed()):
            raise Refusal(_("This database is not set up for this version. Run `axis-console setup` first."))

    def progress(self, text: str) -> None:
        """Rewrites one line on a terminal. Elsewhere it prints nothing."""
        if (text or self._progress_shown) and self.stderr.isatty():
            self.stderr.write(f"\r\x1b[K{text}", style_func=str, ending="")
            self.stderr.flush()
        self._progress_shown = bool(text)

    def write_json(self, data: Any) -> None:
        self.progress("")
        self.stdout.write(json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False))
