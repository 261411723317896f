from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.accounts import selectors, services
from governance.accounts.passwords import read_password
from governance.accounts.services.single_sign_on import move_to_issuer
from governance.core.commands import ConsoleCommand
from governance.core.errors import Refusal


class Command(ConsoleCommand):
    help = gettext_lazy(
        "Lifts a person's lockout and, if asked, resets their password or second factor, or shuts the account."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--password", action="store_true", help=_("set one from CONSOLE_PASSWORD or a prompt"))
        parser.add_argument("--second-factor", action="store_true", help=_("remove it, with its recovery codes"))
        parser.add_argument("--issuer", help=_("move its single sign-on to this issuer, keeping the subject"))
        state = parser.add_mutually_exclusive_group()
        state.add_argument("--deactivate", dest="active", action="store_false", default=None)
        state.add_argument("--activate", dest="active", action="store_true", default=None)

    def handle(
        self, *args: Any, name: str, password: bool, second_factor: bool, active: bool | None, **options: Any
    ) -> None:
        if (user := User.objects.filter(username=name).first()) is None:
            raise Refusal(_("There is no user named %(name)s.") % {"name": name})
        new_password = read_password() if password else None
        with transaction.atomic():
            if new_password is not None:
                services.set_password(actor=self.operator, user=user, password=new_password)
            if second_factor:
                services.remove_second_factor(actor=self.operator, user=user)
            if options["issuer"]:
                move_to_issuer(actor=self.operator, user=user, issuer=options["issuer"])
            if active is not None:
                services.set_active(actor=self.operator, user=user, active=active)
            services.unlock(actor=self.operator, user=user)
        self.stdout.write(_("Done for %(name)s.") % {"name": name})
        if active is False and (tokens := selectors.live_tokens_of(user)):
            self.stdout.write(_("These tokens that they made still work. Revoke one with `axis-console revoke_token`:"))
            self.stdout.write("\n".join(f"  {token.prefix}  {token.agent_name}  {token.purpose}" for token in tokens))
