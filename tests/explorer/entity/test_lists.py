from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from governance.core import sql
from governance.host.models import Birth, Collection, Edge, Facet, Label, LabelRule
from tests.support.marks import both_hosts


def list_of(model):
    return reverse(f"admin:host_{model._meta.model_name}_changelist")


@both_hosts
def test_every_list_and_row_can_be_read_and_none_written(client_for, admin):
    client = client_for(admin)
    for model in (Birth, Label, LabelRule, Facet, Edge, Collection):
        rows = client.get(list_of(model)).context["page"].rows
        assert client.post(list_of(model)).status_code == 405
        if model is not Birth:
            assert client.get(f"{list_of(model)}{rows[0].pk}/").status_code == 200
            assert client.post(f"{list_of(model)}{rows[0].pk}/").status_code == 405
            assert client.get(f"{list_of(model)}{'9' * 30}/").status_code == 404


@both_hosts
def test_filters_narrow_each_list(client_for, auditor):
    client = client_for(auditor)
    for model, filters, count in [
        (Birth, {"collection": "workflows"}, 3),
        (Birth, {"code": "WF-001"}, 1),
        (Label, {"entity": "WF-001", "topic": "LBL-102"}, 1),
        (Edge, {"target": "WF-002", "type": "USES"}, 1),
        (Edge, {"source": "WF-002"}, 0),
        (LabelRule, {"facet": "FAC-02", "name": "workflows"}, 1),
        (LabelRule, {"facet": "FAC-01"}, 0),
        (Collection, {"owner": "team:knowledge"}, 2),
    ]:
        assert len(client.get(list_of(model), filters).context["page"].rows) == count, filters


def test_births_page_by_key_with_every_read_of_them_bounded(client_for, auditor):
    client, query, seen = client_for(auditor), "?", []
    with CaptureQueriesContext(connection) as queries:
        while query:
            page = client.get(list_of(Birth) + query).context["page"]
            query, seen = page.next, seen + [row.pk for row in page.rows]
    reads = [query["sql"] for query in queries if '"birth_registry"' in query["sql"]]
    assert reads
    assert all("LIMIT" in read and "OFFSET" not in read for read in reads)
    assert seen == list(Birth.objects.order_by("-pk").values_list("pk", flat=True))


def test_a_missing_table_gives_a_notice_under_the_tabs(client_for, auditor):
    sql.execute("DROP TABLE universal_edges")
    client = client_for(auditor)
    page = client.get(list_of(Edge)).text
    assert "no table public.universal_edges" in page
    assert list_of(Collection) in page
    assert "no table public.universal_edges" in client.get(f"{list_of(Edge)}1/").text
