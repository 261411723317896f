from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from governance.identity.forms import ResolveForm
from governance.identity.selectors import addresses, units
from governance.identity.tabs import TABS
from governance.ui import pages


def resolve(request: HttpRequest) -> HttpResponse:
    form = ResolveForm(request.GET or None)
    context = {
        "title": _("Resolve an address"),
        "tabs": TABS,
        "form": form,
        "resolution": addresses.resolve(**form.cleaned_data) if form.is_valid() else None,
        "notices": [] if units.has_aliases() else [units.no_aliases()],
    }
    return pages.render(request, "identity/resolve.html", context)
