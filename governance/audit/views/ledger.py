from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from governance.audit.jobs import CheckLedger
from governance.audit.ledger import selectors, services
from governance.audit.models import LedgerCheck
from governance.audit.tabs import TABS
from governance.jobs import services as jobs
from governance.jobs.selectors.jobs import unfinished
from governance.ui import links, pages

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
            head = services.clean_head(form.cleaned_data["expect_head"])
            job = jobs.run_or_start(actor=actor, kind=CheckLedger, args={"expect_head": head} if head else {})
            # The page itself shows the result of a check that is done.
            return redirect(links.url_of("job", job.pk) or "admin:audit_ledger")
    checks = list(LedgerCheck.objects.order_by("-pk")[: EARLIER_CHECKS + 1])
    last = checks[0] if checks else None
    position, head = selectors.head()
    context = {
        "title": _("Ledger"),
        "form": form,
        "under_way": unfinished(CheckLedger).first(),
        "position": position,
        "head": head,
        "last": last,
        "last_full": selectors.last_full_check(),
        "since": last and max(position - last.entries, 0),
        "problems": selectors.problems_of(last) if last else [],
        "earlier": checks[1:],
    }
    return pages.render(request, "audit/ledger.html", context | {"tabs": TABS})
