import pytest

from governance.audit import host_writes
from governance.audit.services import births
from governance.core import sql
from governance.core.errors import DatabaseRefusal, Refusal
from governance.host.models import Birth, Edge, Facet, Label
from tests.audit.support import act, problems
from tests.support.marks import both_hosts


def before_insert(table, body):
    sql.execute(f"CREATE FUNCTION public.meddle() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body}; END $$")
    sql.execute(f"CREATE TRIGGER meddle BEFORE INSERT ON public.{table} FOR EACH ROW EXECUTE FUNCTION public.meddle()")


def test_history_holds_the_row_as_the_host_stored_it(admin):
    before_insert("entity_labels", "NEW.entity_code := upper(NEW.entity_code); RETURN NEW")
    with act(admin, reason="100% {sure}") as entry:
        label = host_writes.insert(Label, entity_code="wf-1 %s {x}", label_code="T-SEC")

    record = Label.history.get()
    assert (label.entity_code, label.assigned_by) == (record.entity_code, record.assigned_by) == ("WF-1 %S {X}", "auto")
    assert (record.id, record.history_event_id) == (label.pk, entry.id)
    assert (record.history_user, record.history_change_reason) == (admin, "100% {sure}")


def test_a_set_based_write_records_each_row_with_the_values_that_it_replaced(db):
    with act():
        changed = host_writes.write(Label, "~", "UPDATE public.entity_labels SET rule_id = NULL RETURNING *", {})
        removed = host_writes.write(Label, "-", "DELETE FROM public.entity_labels RETURNING *", {})
    assert (changed, removed) == (2, 2)
    recorded = Label.history.order_by("history_id").values_list("history_type", "rule_id", "history_before")
    assert list(recorded) == [("~", None, {"rule_id": 1})] * 2 + [("-", None, None)] * 2


def test_a_write_that_the_host_skips_is_refused(db):
    before_insert("entity_labels", "RETURN NULL")
    with pytest.raises(DatabaseRefusal, match="skipped"), act():
        host_writes.insert(Label, entity_code="WF-1", label_code="T-SEC")


def test_a_write_outside_a_recording_is_a_programming_error(db):
    with pytest.raises(RuntimeError):
        host_writes.update(Facet.objects.first(), name="Unrecorded")
    assert not Facet.objects.filter(name="Unrecorded").exists()


@both_hosts
def test_births_and_edges_are_written_and_sealed_on_each_host(db):
    ends = {"source_collection": "taxonomy", "source_id": 1, "target_collection": "taxonomy", "target_id": 2}
    with act():
        assert births.ensure_born("taxonomy", ["NEW-1", "NEW-2", "NEW-1"]) == 2
        assert births.ensure_born("taxonomy", ["NEW-2", "NEW-3"]) == 1
        host_writes.update(host_writes.insert(Edge, edge_type="RELATED", weight=0.1, **ends), weight=0.3)
    assert sorted(Birth.history.filter(entity_code__startswith="NEW-").values_list("entity_code", flat=True)) == [
        "NEW-1",
        "NEW-2",
        "NEW-3",
    ]
    assert problems() == []


def test_a_code_that_another_collection_holds_is_refused(db):
    with pytest.raises(Refusal, match="WF-1 already belongs to an entity of workflows"), act():
        births.ensure_born("taxonomy", ["NEW-1", "WF-1"])
    assert not Birth.objects.filter(entity_code="NEW-1").exists()


def test_a_birth_that_the_host_skips_is_refused(db):
    before_insert("birth_registry", "RETURN NULL")
    with pytest.raises(DatabaseRefusal, match="did not keep the birth of NEW-1"), act():
        births.ensure_born("taxonomy", ["NEW-1"])
