import pytest

from governance.core import sql
from tests.assurance.support import findings, found
from tests.explorer.entity.support import add_document, key
from tests.support.factories import unit
from tests.support.marks import both_hosts


@both_hosts
def test_the_hosts_document_has_one_gap_and_a_sound_tree(db):
    counts = found()
    assert (counts["document_gap"], counts.get("tree_path_mismatch")) == (1, None)
    assert findings("document_gap").get().details == {
        "document": "DIEU-35",
        "missing_positions": 1,
        "gaps_before": ["D38-DIEU35-S6"],
    }


def test_deleting_a_unit_leaves_a_gap(db):
    add_document()
    assert found() == {}
    sql.execute("UPDATE information_unit SET deleted_at = now() WHERE id = %s", [key(3)])
    assert found() == {"document_gap": 1}
    assert findings("document_gap").get().entity_code == unit(4)


@pytest.mark.parametrize(
    ("write", "fault"),
    [
        ("DELETE FROM iu_tree_path WHERE unit_id = %(unit)s", "path_missing"),
        ("UPDATE iu_relation SET relation_status = 'ended' WHERE target_unit_id = %(unit)s", "parent_not_in_graph"),
        ("UPDATE iu_tree_path SET parent_id = NULL WHERE unit_id = %(unit)s", "parent_not_in_graph"),
        ("UPDATE iu_tree_path SET parent_id = %(other)s WHERE unit_id = %(unit)s", "parent_not_primary"),
        ("UPDATE iu_tree_path SET path_ids = path_ids[2:] WHERE unit_id = %(unit)s", "path_out_of_date"),
    ],
)
def test_a_tree_path_that_disagrees_with_the_graph_is_found(db, write, fault):
    add_document()
    sql.execute(write, {"unit": key(4), "other": key(3)})
    assert found() == {"tree_path_mismatch": 1}
    finding = findings("tree_path_mismatch").get()
    assert (finding.entity_code, finding.details["fault"]) == (unit(4), fault)
