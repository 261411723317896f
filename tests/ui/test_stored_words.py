import re

from django.utils import translation

from governance.council.selectors import titles
from governance.council.services.requests import NOTES
from governance.host.models import Label
from governance.review import reasons
from governance.review.services import approve
from governance.review.services.promotion import RATIONALES
from governance.review.services.undoing import OWN_REASON
from governance.ui import stored_words
from governance.ui.content import content
from governance.ui.links import url_of
from tests.support.factories import PROVENANCE, candidate


def test_every_stock_phrase_that_a_service_stores_is_listed():
    stored = [*RATIONALES.values(), *NOTES.values(), OWN_REASON, *reasons.QUICK_REASONS, *reasons.OVERRIDE_REASONS]
    assert set(map(str, stored)) <= {*stored_words.PHRASES, *stored_words.OPENINGS}


def test_a_stock_phrase_is_shown_in_the_readers_language_and_other_text_as_written():
    with translation.override("vi"):
        vietnamese = stored_words.phrase("Not enough evidence")
        assert vietnamese != "Not enough evidence"
        assert stored_words.phrase("Withdrawn. 100% wrong").endswith(". 100% wrong")
        assert "100%.csv" in stored_words.phrase("Imported from 100%.csv.")
        assert [stored_words.phrase(text) for text in ("Topics", "", None)] == ["Topics", "", None]
    assert stored_words.phrase(vietnamese) == "Not enough evidence"


def test_a_time_that_cannot_be_shown_as_one_stays_text():
    for text in ("Tuesday", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00"):
        assert "<dt>time</dt>" in content({"ts": text})


def test_stored_details_read_as_words_and_their_scores_have_two_decimals():
    shown = content({"mode": "single", "weight": 0.3333, "kind": "keyword", "decision": ["odd"], "score": 12.5})
    assert re.findall(r">([^<]+)<", shown) == [
        *("how it was decided", "One at a time", "weight", "0.33", "kind", "keyword"),
        *("decision", "odd", "score", "12.5"),
    ]


def test_a_decisions_title_is_read_by_names_and_any_other_as_written(db):
    row = candidate()
    others = ["Approve pay for everyone", "", None]
    stored = [f"Reject {row.node_id} for {row.entity_code}", "Approve 12 assignments", *others]
    one, many, *rest = titles.readable(stored)
    assert one == f"Reject: {row.entity_title} → {row.node.label}"
    assert (many, rest) == ("Approve: 12 at once", others)


def test_a_labels_pages_show_no_raw_code(db, reviewer, client_for):
    approve(actor=reviewer, ids=[candidate(provenance=PROVENANCE | {"ts": "2026-05-01T10:00:00Z"}).pk])
    client = client_for(reviewer)
    origin = client.get(url_of("label", Label.objects.get(label_code="T-BACKUP").pk)).text
    assert '<dt>time</dt><dd><time datetime="2026-05-01' in origin
    for page in (origin, client.get("/admin/host/labels/").text):
        assert "An approval in the console" in page
        assert "axis_promote" not in page
