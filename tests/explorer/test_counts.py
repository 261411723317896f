from django.db import transaction

from governance.core import sql
from governance.explorer import links
from tests.explorer.support import counts, label, set_limits

ROWS_READ = """
    SELECT sum(pg_stat_get_xact_tuples_returned(id)) FROM (
        SELECT 'entity_labels'::regclass::oid UNION SELECT indexrelid FROM pg_index
        WHERE indrelid = 'entity_labels'::regclass) relations (id)
"""


def test_a_count_past_the_bound_is_a_lower_bound_until_statistics_give_an_estimate(db, auditor, client_for):
    set_limits(count_bound=100)
    label("T-SEC", 1, 1234)
    label("T-LAW", 1, 100)
    assert [counts("AX-TOPIC")[code] for code in ("T-SEC", "T-LAW")] == [(100, "AT_LEAST"), (100, "EXACT")]
    assert "at least 100" in client_for(auditor).get(links.url("AX-TOPIC")).text
    sql.execute("ANALYZE entity_labels")
    assert counts("AX-TOPIC")["T-SEC"] == (1234, "ESTIMATED")
    assert "about 1,200" in client_for(auditor).get(links.url("AX-TOPIC")).text


def test_pages_read_a_bounded_number_of_labels_even_for_empty_topics(db, auditor, client_for):
    set_limits(count_bound=100)
    label("T-SEC", 1, 20_000)
    sql.execute("ANALYZE entity_labels")
    client = client_for(auditor)
    for codes in ((), ("AX-TOPIC",), ("AX-TOPIC", "T-SEC"), ("AX-TOPIC", "T-LAW")):
        with transaction.atomic():
            before = sql.value(ROWS_READ)
            assert client.get(links.url(*codes)).status_code == 200
            assert sql.value(ROWS_READ) - before < 300


def test_without_an_index_a_big_table_gives_unknown_counts_and_no_total(db, auditor, client_for):
    sql.execute("DROP INDEX entity_labels_label_code_idx")
    assert counts("AX-FAC-02") == {"LBL-RULE": (2, "EXACT")}
    set_limits(count_bound=1)
    assert counts("AX-FAC-02") == {"LBL-RULE": (None, "UNKNOWN")}
    reply = client_for(auditor).get(links.url("AX-FAC-02"))
    assert (reply.context["total"], ">unknown<" in reply.text) == (None, True)
