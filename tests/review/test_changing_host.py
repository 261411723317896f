"""The host changes a facet's limits, or reloads its labels, after setup."""

import pytest

from governance.core import sql
from governance.core.errors import Refusal
from governance.host.models import Label
from governance.review.services import approve, retract, undo
from governance.review.views.decisions import summary
from governance.review.views.undoing import announcement
from governance.ui.links import url_of
from tests.assurance.support import approved, findings, found
from tests.support.factories import candidate, set_axis, unit

RELOAD = """
    CREATE TEMP TABLE copied AS TABLE entity_labels; TRUNCATE entity_labels RESTART IDENTITY;
    INSERT INTO entity_labels (entity_code, label_code, assigned_by, rule_id, assigned_at)
    SELECT entity_code, label_code, assigned_by, rule_id, {} FROM copied ORDER BY id DESC"""


def topics_of(number):
    return set(Label.objects.filter(entity_code=unit(number)).values_list("label_code", flat=True))


def test_the_stricter_of_the_axiss_and_the_facets_limits_holds_and_the_difference_is_reported(db, reviewer):
    approved(reviewer, 1, "T-SEC")
    assert "facet_limit_mismatch" not in found()
    db.execute("UPDATE taxonomy_facets SET cardinality = 'single' WHERE code = 'FAC-08'")
    second = candidate(1, "T-LAW")
    with pytest.raises(Refusal):
        approve(actor=reviewer, ids=[second.pk])
    assert found()["facet_limit_mismatch"] == 1
    assert findings("facet_limit_mismatch").get().details["facet_allows"] == "1"
    approve(actor=reviewer, ids=[second.pk], replace=True)
    assert topics_of(1) == {"T-LAW"}

    limit = "SELECT label_limit FROM governance.axis_rules WHERE axis_code = 'AX-TOPIC'"
    for on_facet, on_axis, holds in [(2, 0, 2), (0, 3, 3), (5, 3, 3), (None, 0, 0), (-1, 0, 0)]:
        db.execute("UPDATE taxonomy_facets SET (cardinality, max_labels_per_entity) = ('multiple', %s)", [on_facet])
        set_axis(max_labels_per_entity=on_axis)
        assert sql.value(limit) == holds
    db.execute("ALTER TABLE taxonomy_facets ALTER max_labels_per_entity TYPE bigint")
    assert sql.value(limit) == 0


@pytest.mark.parametrize(("source", "time"), [("axis_promote", "now()"), ("user", "assigned_at")])
def test_retraction_still_removes_its_label_after_the_host_reloads_the_table(db, reviewer, source, time):
    db.execute(f"ALTER TABLE entity_labels ADD CHECK (assigned_by IN ('rule', '{source}'))")
    rows = [approved(reviewer, number, "T-SEC") for number in (1, 2, 3)]
    db.execute(RELOAD.format(time))
    assert retract(actor=reviewer, ids=[rows[2].pk], reason="Wrong").labels_removed == 1
    assert (topics_of(2), topics_of(3)) == ({"T-SEC"}, set())


def test_a_retraction_that_leaves_the_label_official_says_so(db, reviewer, client_for):
    db.execute("ALTER TABLE entity_labels ADD CHECK (assigned_by IN ('rule', 'user'))")
    first, second, _third = (approved(reviewer, number, "T-SEC") for number in (1, 2, 3))
    db.execute(RELOAD.format("NULL").replace("RESTART IDENTITY", ""))
    assert "1 label stays official" in announcement(undo(actor=reviewer))

    assert "1 label stays official" in client_for(reviewer).get(url_of("assignment", first.pk)).text
    outcome = retract(actor=reviewer, ids=[first.pk, second.pk], reason="Wrong")
    assert "2 labels stay official" in summary(outcome)
    assert found()["label_orphan"] == 3
