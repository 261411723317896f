from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.audit.ledger import selectors, services
from governance.audit.models import LedgerCheck
from governance.audit.tabs import TABS
from governance.ui import pages

EARLIER_CHECKS = 10


class CheckForm(forms.Form):
    expect_head = forms.CharField(
        label=gettext_lazy("A head kept elsewhere (optional)"),
        help_text=gettext_lazy("Only a head kept outside this database can show that the whole chain was rewritten."),
        required=False,
    )


def ledger(request: HttpRequest) -> HttpResponse:
    form = CheckForm(pages.posted(request))
    if form.is_valid():
        actor = pages.user_of(request)
        with pages.refusals_shown(request, form):
            services.verify(actor=actor, expect_head=form.cleaned_data["expect_head"])
            return redirect("admin:audit_ledger")
    checks = list(LedgerCheck.objects.order_by("-pk")[: EARLIER_CHECKS + 1])
    last = checks[0] if checks else None
    position, head = selectors.head()
    context = {
        "title": _("Ledger"),
        "form": form,
        "position": position,
        "head": head,
        "last": last,
        "since": last and max(position - last.entries, 0),
        "problems": selectors.problems_of(last) if last else [],
        "earlier": checks[1:],
    }
    return pages.render(request, "audit/ledger.html", context | {"tabs": TABS})
