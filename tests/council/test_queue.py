import re

from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from governance.core import sql
from governance.council.selectors import other_requests, queue
from governance.council.services import other_tools
from tests.council.support import ai_seat, ask, make_overdue, outside_vote, vote
from tests.support.factories import person

FILL = """INSERT INTO approval_requests (code, title, target_collection, source, status)
          SELECT %s || n, 'Filler', 'x', %s, 'applied' FROM generate_series(1, %s::integer) n"""


def codes(reply):
    return re.findall(r'<span class="code">([^<]+)</span>', reply.text)


def test_a_request_waits_only_for_those_whose_approval_it_can_use(db, admin, council):
    president, reviewer, second = council
    both = person("both", "admin", "reviewer")
    high, overdue = ask(both, "High"), ask(admin, "Overdue")
    make_overdue(overdue)
    assert list(queue.awaited(high)) == list(council)
    ai_seat(1)  # Without a spare seat, the abstention would close the request.
    vote(high, reviewer, decision="abstain")
    outside_vote(db, high, "The President")
    assert [queue.awaiting(user) for user in (president, reviewer, second, both, admin)] == [[], [], [high.pk], [], []]
    assert list(queue.awaited(ask(admin, "Medium", risk="medium"))) == [president]


def test_what_waits_for_my_vote_comes_first(admin, reviewer, client_for):
    waiting, voted, rejected = ask(admin, "Waiting"), ask(admin, "Voted"), ask(admin, "Rejected")
    vote(voted, reviewer)
    vote(rejected, reviewer, decision="reject")
    client = client_for(reviewer)
    assert codes(client.get("/admin/requests/?after=bad&show=bad")) == [waiting.request.code, voted.request.code]
    assert codes(client.get("/admin/requests/?show=closed")) == [rejected.request.code]


def test_other_tools_requests_are_found_behind_many_decisions(db, reviewer, client_for):
    db.execute(FILL, ["OLD-", None, 60])
    db.execute(FILL, ["OWN-", "axis-console", 2 * other_requests.RECENT])
    db.execute(FILL, ["NEW-", "planner", 1])
    client, url = client_for(reviewer), "/admin/requests/"
    early = client.get(f"{url}?show=other")
    assert (codes(early), "may be incomplete" in early.text) == (["NEW-1"], True)
    client.post(f"{url}?show=other")
    first = client.get(f"{url}?show=other")
    second = client.get(url + first.context["page"].next)
    assert codes(first) + codes(second) == ["NEW-1", *(f"OLD-{number}" for number in range(60, 0, -1))]
    assert codes(client.get(url + second.context["page"].previous)) == codes(first)
    assert "may be incomplete" not in first.text


def test_filing_keeps_the_search_up_to_date(db, admin):
    db.execute(FILL, ["OLD-", None, 1])
    db.execute(FILL, ["OWN-", "axis-console", 10 * other_tools.SCAN_EVERY - 2])
    assert other_requests.ids(limit=5) == []
    ask(admin)
    assert (other_requests.ids(limit=5), other_requests.is_behind()) == ([1], False)


def test_no_page_reads_the_hosts_table_through(db, admin, reviewer, client_for):
    vote(ask(admin, "Old"), reviewer, decision="reject")
    db.execute("DROP INDEX approval_requests_id_idx")
    db.execute(FILL, ["OWN-", "axis-console", 20_000])
    code, client = ask(admin).request.code, client_for(reviewer)
    other_tools.scan()
    db.execute("ANALYZE approval_requests")
    read = """SELECT pg_stat_get_xact_tuples_returned(oid) + sum(pg_stat_get_xact_tuples_returned(indexrelid))
              FROM pg_class JOIN pg_index ON indrelid = oid WHERE relname = 'approval_requests' GROUP BY oid"""
    for tail in ("", "?show=closed", "?show=other", f"{code}/"):
        with transaction.atomic():
            before = sql.value(read)
            assert client.get(f"/admin/requests/{tail}").status_code == 200
            assert 0 < sql.value(read) - before < 2 * other_requests.RECENT


def test_the_queue_takes_no_more_queries_for_more_requests(admin, reviewer, client_for):
    client, counts = client_for(reviewer), []
    for names in ("a", "bcdef"):
        for name in names:
            ask(admin, name)
            vote(ask(admin, name * 2), reviewer)
        with CaptureQueriesContext(connection) as queries:
            client.get("/admin/requests/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
