"""Tells the admin what became of a form."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from governance.registry.forms import RowForm
from governance.registry.services import Outcome
from governance.registry.versions import StaleForm
from governance.ui import pages


@contextmanager
def saving(request: HttpRequest, form: RowForm) -> Iterator[None]:
    with pages.refusals_shown(request, form):
        try:
            yield
        except StaleForm:
            form.catch_up()
            raise


def finish(request: HttpRequest, outcome: Outcome, url: str) -> HttpResponse:
    if outcome.saved:
        messages.success(request, _("The name and notes are saved.") if outcome.motion else _("Saved."))
    if outcome.motion:
        filed = _("Request %(code)s is with the council. What it asks for waits until they approve it.")
        messages.info(request, filed % {"code": outcome.motion.request})
    elif not outcome.saved:
        messages.info(request, _("Nothing was changed."))
    return redirect(url)
