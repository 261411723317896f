import pytest

from governance.audit.models import Event
from governance.core.errors import NotAllowed, Refusal, Unavailable
from governance.identity.models import Alias
from governance.identity.selectors.addresses import resolve
from governance.identity.services import aliases
from tests.identity.support import FIRST, OLD, add_units, alias, year
from tests.support.concurrency import race
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts


def end(row, **values):
    return aliases.end(**{"actor": OPERATOR, "reason": "No longer cited"} | values, alias_id=row.pk)


@both_hosts
def test_adding_and_ending_leave_history_equal_to_the_stored_row(addressed, admin):
    added = alias(actor=admin)
    ended = end(added, actor=admin)
    history = Alias.history.order_by("history_id")
    assert list(history.values_list("history_type", "history_actor", "history_change_reason", "valid_until")) == [
        ("+", "admin", "Renumbered", None),
        ("~", "admin", "No longer cited", ended.valid_until),
    ]
    assert Alias.objects.get().rationale == "Renumbered"
    assert Event.objects.filter(action__in=["alias.add", "alias.end"], subject=OLD).count() == 2
    assert not resolve(OLD).matches
    assert resolve(OLD, at=added.valid_from).only.address == FIRST


def test_a_bad_alias_is_refused_on_the_field_at_fault(addressed):
    for field, values in [
        ("kind", {"kind": "nickname"}),
        ("text", {"text": "doc.1"}),
        ("text", {"text": FIRST}),
        ("text", {"text": " ", "kind": "external_reference"}),
        ("text", {"text": "a\nb\0", "kind": "external_reference"}),
        ("text", {"text": "x" * 501, "kind": "external_reference"}),
        ("target", {"target": "D9-DIEU9-S1"}),
        ("target", {"target": "doc.1"}),
        ("reason", {"reason": " "}),
        ("valid_until", {"valid_from": year(2021), "valid_until": year(2021)}),
        ("valid_until", {"valid_until": year(2001)}),
    ]:
        with pytest.raises(Refusal) as refusal:
            alias(**values)
        assert refusal.value.field == field, values
    assert not Alias.objects.exists()


def test_windows_of_one_alias_and_target_may_touch_but_not_overlap(addressed):
    alias(valid_from=year(2020), valid_until=year(2022))
    alias(valid_from=year(2022))
    alias(valid_from=year(2019), valid_until=year(2020))
    with pytest.raises(Refusal, match="already points"):
        alias(valid_from=year(2018), valid_until=year(2021))


def test_ending_never_extends_a_window_or_turns_it_round(addressed):
    row = alias(valid_from=year(2020), valid_until=year(2900))
    for moment, cause in [(year(2901), "already ends"), (year(2019), "after it starts")]:
        with pytest.raises(Refusal, match=cause):
            end(row, valid_until=moment)


def test_ending_an_alias_that_has_not_begun_cancels_it(addressed):
    assert end(alias(valid_from=year(2900))).has_ended
    assert not resolve(OLD, at=year(2900)).matches
    assert alias().valid_until is None


def test_racing_writers_add_once_and_end_once(addressed):
    assert sum(isinstance(result, Refusal) for result in race(alias, alias)) == 1
    row = Alias.objects.get()
    assert sum(isinstance(result, Refusal) for result in race(lambda: end(row), lambda: end(row))) == 1
    assert Alias.history.count() == 2


def test_only_an_admin_writes_aliases(addressed, president):
    with pytest.raises(NotAllowed):
        alias(actor=president)
    with pytest.raises(NotAllowed):
        end(alias(), actor=president)


def test_without_the_alias_table_the_refusal_names_the_upgrade(db):
    add_units()
    with pytest.raises(Unavailable, match="upgrade_host phase-alpha"):
        alias()
