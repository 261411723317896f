import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from governance.api.models import Token
from governance.audit import host_writes
from governance.audit.models import Event
from governance.audit.records import histories
from governance.audit.views.history import PAGE_SIZE
from governance.host.models import Node
from governance.review.models import Assignment
from governance.review.services import approve
from tests.audit.support import act, text_of
from tests.support.factories import AXIS, candidate, person, set_axis


def url(model, key):
    return reverse("admin:history", args=[model, key])


def test_it_shows_who_changed_which_field_why_and_under_which_request(reviewer, auditor, client_for):
    row = candidate()
    [code] = approve(actor=reviewer, ids=[row.pk], reason="About <b>backups</b>").request_codes

    page = client_for(auditor).get(url("review.assignment", row.pk))

    text = text_of(page)
    assert f"Approved by reviewer Python {code}" in text
    assert "stage Before: Candidate → After: Approved" in text
    assert "confidence Before" not in text
    assert "Nightly backup report 1 → Backups" in text
    assert "About &lt;b&gt;backups" in page.text


def test_an_assignment_links_its_earlier_and_later_revisions(auditor, client_for):
    first, second, third = (candidate(confidence=confidence) for confidence in (0.7, 0.8, 0.9))
    page = client_for(auditor).get(url("review.assignment", second.pk))
    assert all(f'href="{url("review.assignment", row.pk)}"' in page.text for row in (first, third))


def test_an_outside_write_is_marked_and_names_its_role(db, auditor, client_for):
    with db.connect() as outside:
        outside.execute("UPDATE axis_registry SET notes = 'From a script' WHERE axis_code = %s", [AXIS])
    text = text_of(client_for(auditor).get(url("registry.axis", AXIS)))
    assert "Updated by outside SQL by postgres Outside SQL" in text
    assert "After: From a script" in text


def test_a_host_row_shows_the_values_replaced_not_those_last_recorded(auditor, client_for):
    node = Node.objects.get(code="T-SEC")
    with act():
        host_writes.update(node, name_en="Safety")
    Node.objects.filter(pk=node.pk).update(name_en="Protection", description="Another program's")
    with act():
        host_writes.update(node, name_en="Defence")

    text = text_of(client_for(auditor).get(url("host.node", node.pk)))
    assert re.findall(r"Before: (\w+) → After: (\w+)", text) == [("Protection", "Defence"), ("Security", "Safety")]
    assert "Another program's" not in text


def test_a_long_history_is_paged_and_differences_cross_the_page_break(auditor, client_for):
    client, counts = client_for(auditor), []
    for start, stop in ((0, 2), (2, PAGE_SIZE + 5)):
        for number in range(start, stop):
            set_axis(notes=f"note {number}")
        with CaptureQueriesContext(connection) as queries:
            page = client.get(url("registry.axis", AXIS))
        counts.append(len(queries))

    assert counts[1] <= counts[0]
    assert len(page.context["versions"]) == PAGE_SIZE
    assert "Before: note 4 → After: note 5" in text_of(page)
    older = client.get(url("registry.axis", AXIS) + page.context["page"].next)
    assert "Before: note 3 → After: note 4" in text_of(older)


def test_a_post_changes_nothing_for_anyone(reviewer, auditor, admin, client_for):
    row = candidate()
    admin.is_superuser = True
    admin.save()
    before = list(Assignment.objects.values()), Event.objects.count()
    for user in (auditor, reviewer, admin):
        reply = client_for(user).post(url("review.assignment", row.pk), {"zone": "approved", "_change_history": "1"})
        assert reply.status_code == 405
    assert (list(Assignment.objects.values()), Event.objects.count()) == before


def test_every_recorded_row_has_a_page(reviewer, client_for):
    approve(actor=reviewer, ids=[candidate().pk])
    client, seen = client_for(reviewer), set()
    for history in histories().values():
        if record := history.objects.first():
            meta = history.instance_type._meta
            assert client.get(url(meta.label_lower, getattr(record, meta.pk.attname))).context["versions"]
            seen.add(meta.label_lower)
    assert seen >= {"council.seat", "host.label", "host.vote", "registry.coveragerule"}


def test_a_row_with_no_history_says_so(auditor, client_for):
    assert "No change to this has been recorded" in text_of(client_for(auditor).get(url("host.node", 1)))


def test_a_bad_address_is_not_found(auditor, client_for):
    client = client_for(auditor)
    for model, key in [("auth.user", 1), ("review.assignment", "x"), ("host.node", 10**30), ("council.motion", 10**30)]:
        assert client.get(url(model, key)).status_code == 404


@pytest.mark.usefixtures("db")
def test_it_needs_a_role(client, client_for):
    assert client.get(url("registry.axis", AXIS)).status_code == 302
    assert client_for(person("visitor")).get(url("registry.axis", AXIS)).status_code == 403


def test_the_digest_of_a_token_is_neither_shown_nor_exported(reader):
    with act() as entry:
        token = Token.objects.create(
            agent_name="agent:indexer",
            scopes=[],
            prefix="visible",
            digest="0123secret",
            requests_a_minute=1,
            expires_at=timezone.now(),
        )
    exported = b"".join(reader.get(f"/admin/audit/{entry.id}/export/").streaming_content).decode()
    for text in (reader.get(url("api.token", token.pk)).text, exported):
        assert "visible" in text
        assert "0123secret" not in text
