import pytest

from governance.core import sql


def test_only_the_named_slots_are_filled_and_only_once():
    statement = sql.compose("SELECT '{}', '{a}'::text[], {first}, {second}", first="'{second}'", second="2")

    assert statement == "SELECT '{}', '{a}'::text[], '{second}', 2"
    with pytest.raises(KeyError, match="no slot called tabel"):
        sql.compose("TABLE {table}", tabel="t")


@pytest.mark.host("empty")
def test_a_name_stays_a_name_in_a_statement_with_parameters(db):
    name = '100% "odd" {name}'

    assert sql.rows(sql.compose("SELECT %s AS {name}", name=sql.identifier(name)), [1]) == [{name: 1}]
