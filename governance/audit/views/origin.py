from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from governance.audit.selectors import origin
from governance.ui import pages


def label_origin(request: HttpRequest, pk: int) -> HttpResponse:
    facts = origin.of_label(pk)
    if facts is None:
        raise Http404
    context = {"title": _("Why is this label here?"), "crumbs": [(_("Audit trail"), reverse("admin:audit"))]}
    return pages.render(request, "audit/origin.html", context | facts)
