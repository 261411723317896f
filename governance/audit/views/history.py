from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from governance.audit import timeline
from governance.audit.models import Event
from governance.audit.records import history_of
from governance.audit.selectors import differences
from governance.audit.selectors.names import Names
from governance.ui import links, pages
from governance.ui.paging import paginate

PAGE_SIZE = 25
MOST_REVISIONS = 50
# For a model with a page of its own: the kind of link, and the attribute that keys it.
OWN_PAGES = {
    "host.birth": ("entity", "entity_code"),
    "host.label": ("label", "id"),
    "host.node": ("topic", "code"),
    "host.request": ("request", "code"),
    "registry.axis": ("axis", "axis_code"),
    "review.assignment": ("assignment", "id"),
}


def history(request: HttpRequest, model: str, pk: str) -> HttpResponse:
    label = model.lower()
    table = history_of(label)
    if table is None:
        raise Http404
    meta = table.instance_type._meta
    key = _key(meta.pk, pk)
    records = table.objects.filter(**{meta.pk.attname: key})
    latest = records.order_by("-history_id").first()
    row = differences.instance_of(latest) if latest else meta.model._base_manager.filter(pk=key).first()
    if row is None:
        raise Http404
    page = paginate(request, records, ["-history_id"], PAGE_SIZE)
    actions = dict(Event.objects.filter(pk__in=[r.history_event_id for r in page.rows]).values_list("pk", "action"))
    kind, attribute = OWN_PAGES.get(label, ("", ""))
    context = {
        "title": _("History: %(kind)s") % {"kind": meta.verbose_name},
        "crumbs": [(_("Audit trail"), reverse("admin:audit"))],
        "kind": capfirst(meta.verbose_name),
        "subject": differences.title_of(latest, Names(differences.codes_of(latest))) if latest else str(row),
        "own_url": kind and links.url_of(kind, getattr(row, attribute)),
        "on_host": not meta.managed and label != "registry.axis",
        "page": page,
        "versions": [(v, actions.get(v.record.history_event_id)) for v in differences.versions(page.rows)],
        "revisions": _revisions(row) if label == timeline.ASSIGNMENTS else [],
    }
    return pages.render(request, "audit/history.html", context)


def _key(field: Any, text: str) -> Any:
    field = getattr(field, "target_field", field)
    try:
        return field.to_python(text)
    except ValidationError:
        raise Http404 from None


def _revisions(assignment: Any) -> list[dict[str, Any]]:
    """The nearest proposals of the same topic for the same entity, this one among them."""
    same = {name: getattr(assignment, name) for name in ("axis_id", "entity_collection", "entity_code", "node_id")}
    found = type(assignment).objects.filter(**same, revision__lte=assignment.revision + MOST_REVISIONS // 2)
    return [
        {"row": row, "state": timeline.assignment_state(row), "current": row.pk == assignment.pk}
        for row in found.order_by("-revision", "-created_at")[:MOST_REVISIONS]
    ]
