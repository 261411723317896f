from functools import partial

from governance.core import sql
from governance.core.collation import sort_key
from governance.host import topic_index
from governance.host.models import TopicDetail
from governance.host.selectors import nodes
from tests.support.marks import both_locales

VIETNAMESE = [
    *("an", "Az", "ăn", "âm", "ba", "bà", "bả", "bã", "bá", "bạ", "ban", "dzu", "đa"),
    *("Điều 2", "Điều 10", "Điều 010a", "em", "êm", "oz", "ô", "ộ", "ơ", "uy", "ư"),
]
ENGLISH = ["âm", "an", "Đa", "dog", "école", "Egg", "Part 9", "part 10"]
MANY = """INSERT INTO public.taxonomy (code, name, description, facet_id)
          SELECT 'B-' || n, 'Bulk ' || n, repeat('x', 900), id FROM public.taxonomy_facets, generate_series(1, 1500) n
          WHERE code = 'FAC-08'"""


def found(text, **options):
    return [node.code for node in nodes.search(text, **options)]


@both_locales
def test_names_sort_alike_in_python_and_sql_in_each_language(db):
    in_sql = 'SELECT name FROM unnest(%s::text[]) name ORDER BY governance.sort_key(name, %s) COLLATE "C"'
    for names, english in ((VIETNAMESE, False), (ENGLISH, True)):
        backwards = names[::-1]
        assert sorted(backwards, key=partial(sort_key, english=english)) == names
        assert sql.column(in_sql, [backwards, english]) == names


@both_locales
def test_search_finds_synonyms_after_names_and_follows_the_host(db):
    TopicDetail.objects.create(code="T-LAW", terms=[["altLabel", "Bảo mật", "vi"], ["scopeNote", "Unsought", ""]])
    assert found("bao mat") == ["T-SEC", "T-LAW"]
    assert found("unsought") == found("%") == []

    db.execute("UPDATE public.taxonomy SET name = 'Quy chế' WHERE code = 'T-SEC'")
    db.execute("UPDATE public.taxonomy SET status = 'deprecated' WHERE code = 'T-LAW'")

    assert (found("uy che"), found("bao mat"), found("bao mat", active_only=True)) == (["T-SEC"], ["T-LAW"], [])


def test_a_large_taxonomy_is_indexed_in_batches_and_watched_by_counters(db, monkeypatch):
    monkeypatch.setattr(topic_index, "ROWS_A_STATEMENT", 400)
    before = topic_index.totals("FAC-08").active
    db.execute(MANY)
    assert sql.value("SELECT governance.topic_counters()")

    assert topic_index.totals("FAC-08").active == before + 1500
    assert found("bulk", limit=3) == ["B-1", "B-2", "B-3"]
    assert found("149 ulk", limit=3) == ["B-149", "B-1149", "B-1490"]
    assert found("bulk 1499") == ["B-1499"]

    db.execute("UPDATE public.taxonomy SET name = 'Kites' WHERE code = 'B-1499'")
    db.execute("SELECT pg_stat_force_next_flush()")
    db.execute("SELECT")
    assert found("kite") == ["B-1499"]
