from datetime import date

import pytest
from django.utils import timezone

from governance.core import sql
from governance.identity.selectors import units
from governance.identity.selectors.addresses import resolve
from tests.identity.support import FIRST, OLD, SECOND, THIRD, add_units, alias, year
from tests.support.factories import unit
from tests.support.marks import both_hosts


def found(address, **options):
    return [(match.address, match.alias is not None) for match in resolve(address, **options).matches]


@both_hosts
def test_the_current_address_comes_first_and_several_units_are_never_narrowed_to_one(addressed):
    alias(FIRST, SECOND, valid_from=year(2020))
    alias(FIRST, THIRD, valid_from=year(2021))
    assert found(FIRST) == [(FIRST, False), (THIRD, True), (SECOND, True)]
    assert resolve(FIRST).is_ambiguous
    assert resolve(FIRST).only is None
    assert resolve(SECOND).only.address == SECOND


def test_an_alias_resolves_from_its_start_until_just_before_its_end(addressed):
    alias(OLD, FIRST, valid_from=year(2020), valid_until=year(2022))
    alias(OLD, SECOND, valid_from=year(2022))
    assert found(OLD, at=year(2019)) == []
    assert found(OLD, at=year(2020)) == [(FIRST, True)]
    assert found(OLD, at=year(2022)) == found(OLD) == [(SECOND, True)]


def test_a_date_means_the_end_of_that_day_in_the_readers_time_zone(addressed):
    alias(valid_from=year(2020).replace(hour=20))
    assert found(OLD, at=date(2020, 1, 1)) == [(FIRST, True)]
    with timezone.override("Asia/Ho_Chi_Minh"):
        assert found(OLD, at=date(2020, 1, 1)) == []


def test_an_alias_whose_target_is_gone_is_shown_but_never_chosen(addressed):
    alias()
    sql.execute("DELETE FROM tac_logical_unit")
    assert found(OLD) == [(None, True)]
    assert resolve(OLD).only is None


def test_unicode_form_and_surrounding_space_do_not_matter(addressed):
    alias("Điều 1", kind="external_reference")
    assert found(" Đie\u0302\u0300u 1 ") == [(FIRST, True)]


def test_resolving_works_without_the_optional_tables(db):
    add_units()
    assert found(FIRST) == [(FIRST, False)]
    assert not resolve(FIRST).aliases_available
    sql.execute("DROP TABLE tac_logical_unit")
    assert resolve("doc.7").only.entity_code == unit(7)
    assert found("a\0b") == found("\ud800") == found("") == []


@pytest.mark.parametrize("text", ["D38-DIEU35-S4-P1-3", "D38-DIEU35-S4-P1", "D38-DIEU35-ROOT", "D1-ANNEX-S12"])
def test_the_grammar_accepts(text):
    assert units.is_address(text)


@pytest.mark.parametrize(
    "text", ["", "D38-DIEU35", "d38-dieu35-s4", "D38-DIEU35-S4-3", "D38-DIEU35-S4\n", "D٣-DIEU1-S1", "doc.1", "D1-2-S1"]
)
def test_the_grammar_refuses(text):
    assert not units.is_address(text)
