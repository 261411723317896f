"""Adds and ends aliases."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from governance.identity.forms import AliasForm, EndForm
from governance.identity.models import Alias
from governance.identity.selectors import addresses, units
from governance.identity.services import aliases
from governance.ui import pages


def add(request: HttpRequest) -> HttpResponse:
    units.require_aliases()
    initial = {name: request.GET.get(name, "") for name in ("text", "target")}
    form = AliasForm(pages.posted(request), initial=initial)
    if form.is_valid():
        with pages.refusals_shown(request, form):
            alias = aliases.add(actor=pages.user_of(request), **form.cleaned_data)
            messages.success(request, gettext("The alias was added."))
            if addresses.resolve(alias.alias_text, at=max(alias.valid_from, timezone.now())).is_ambiguous:
                messages.warning(request, gettext("This address names several units. Resolving it shows them all."))
            return redirect("admin:identity_alias_change", alias.pk)
    back = reverse("admin:identity_alias_changelist")
    return _form_page(request, form, back, title=_("Add an alias"), submit=_("Add the alias"))


def end(request: HttpRequest, id: UUID) -> HttpResponse:
    units.require_aliases()
    alias, form = get_object_or_404(Alias, pk=id), EndForm(pages.posted(request))
    back = reverse("admin:identity_alias_change", args=[id])
    if form.is_valid():
        with pages.refusals_shown(request, form):
            aliases.end(actor=pages.user_of(request), alias_id=id, **form.cleaned_data)
            messages.success(request, gettext("The alias's end was recorded."))
            return redirect(back)
    title = gettext("End the alias %(alias)s") % {"alias": alias}
    intro = _("It will stop resolving from that time on. Resolving as of an earlier time will still find it.")
    return _form_page(request, form, back, title=title, intro=intro, submit=_("End the alias"))


def _form_page(request: HttpRequest, form: Any, back: str, **texts: Any) -> HttpResponse:
    crumbs = [(_("Aliases"), reverse("admin:identity_alias_changelist"))]
    return pages.render(request, "ui/form_page.html", {"form": form, "cancel_url": back, "crumbs": crumbs, **texts})
