import csv
import io
import json
from dataclasses import replace
from datetime import UTC, datetime

import openpyxl
import pytest
from django.db import connection
from django.http import QueryDict
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from governance.audit import timeline
from governance.audit.models import Event
from governance.audit.selectors import actions, exports, outside
from governance.core import sql
from governance.core.errors import Refusal
from governance.files import copying
from governance.registry.services import create_axis
from governance.review.models import Assignment
from governance.review.services import approve, reject, retract
from tests.audit.support import act, last_event, propose_by_sql, text_of
from tests.council.support import outside_vote, vote
from tests.support.factories import AXIS, candidate, candidates, ids, unit

TRAIL = "/admin/audit/"


@pytest.fixture
def story(db, reviewer):
    """Events by name: 60 proposals, 55 approved as a batch, one rejected, and one proposed by outside SQL."""
    rows, events = candidates(60), {}
    events["proposed"] = last_event()
    approve(actor=reviewer, ids=ids(*rows[:55]))
    events["approved"] = last_event()
    reject(actor=reviewer, ids=[rows[59].pk], reason="=1+1 <i>no</i>")
    events["rejected"] = last_event()
    with db.connect() as other:
        propose_by_sql(other)
    return events | {"outside": last_event()}


def listed(reader, **filters):
    return [line.event for line in reader.get(TRAIL, filters).context["lines"]]


def body(response):
    return b"".join(response.streaming_content).decode("utf-8-sig")


def json_lines(reader, path=f"{TRAIL}export/", **params):
    return [json.loads(line) for line in body(reader.get(path, {"format": "jsonl", **params})).splitlines()]


def test_each_filter_finds_its_entries_newest_first(reader, story):
    proposed, approved, rejected, by_sql = story.values()
    for filters, expected in [
        ({"entity": unit(1)}, [by_sql, approved, proposed]),
        ({"entity": unit(60)}, [rejected, proposed]),
        ({"topic": "T-BACKUP"}, [rejected, approved, proposed]),
        ({"topic": "T-SEC"}, [by_sql]),
        ({"axis": AXIS, "channel": "sql"}, [by_sql]),
        ({"actor": "reviewer"}, [rejected, approved]),
        ({"request": approved.request_code}, [approved]),
        ({"action": "assignment.reject"}, [rejected]),
        ({"action": "assignment.retract"}, []),
        ({"entity": unit(1), "topic": "T-BACKUP", "axis": AXIS, "actor": "reviewer"}, [approved]),
        ({"request": approved.request_code, "topic": "T-SEC"}, []),
    ]:
        assert listed(reader, **filters) == expected, filters


def test_days_are_whole_in_the_readers_time_zone(reader, settings):
    late = Event.objects.create(action="a.b", actor="x", channel="web", at=datetime(2020, 3, 1, 17, 30, tzinfo=UTC))
    assert listed(reader, date_from="2020-03-01", date_to="2020-03-01") == [late]
    settings.TIME_ZONE = "Asia/Ho_Chi_Minh"
    assert listed(reader, date_from="2020-03-01", date_to="2020-03-01") == []
    assert listed(reader, date_from="2020-03-02", date_to="2020-03-02") == [late]


def test_a_batch_is_one_entry_that_opens_into_its_rows(reader, story):
    text = text_of(reader.get(TRAIL))
    assert "Approved 55 rows" in text
    assert "Rejected Nightly backup report 60 → Backups =1+1 <i>no</i>" in text
    assert "Inserted by outside SQL Nightly backup report 1 → Security postgres Outside SQL" in text

    url = f"{TRAIL}{story['approved'].pk}/"
    first = reader.get(url)
    second = reader.get(url + first.context["page"].next)
    assert "Candidates and labels 55 Labels 55 Requests 2 Votes 1" in text_of(first)
    assert len({version.record.id for page in (first, second) for version in page.context["versions"]}) == 55
    [label] = reader.get(url, {"records": "host.label", "entity": unit(7)}).context["versions"]
    assert label.record.entity_code == unit(7)


@pytest.mark.parametrize("filters", [{}, {"axis": "AX-MANY"}])
def test_paging_misses_nothing_and_queries_do_not_grow(reader, filters):
    counts = []
    for more in (2, 53):
        for _number in range(more):
            with act(axis_code="AX-MANY", subject="T-SEC"):
                pass
        with CaptureQueriesContext(connection) as queries:
            first = reader.get(TRAIL, filters).context["page"]
        counts.append(len(queries))
    rows = first.rows + reader.get(TRAIL + first.next).context["page"].rows
    assert rows == list(Event.objects.filter(**{"axis_code": "AX-MANY"} if filters else {}).order_by("-pk"))
    assert counts[1] <= counts[0]


def test_bad_input_is_answered(reader):
    for filters in ({"date_from": "soon"}, {"action": "?"}, {"entity": "x" * 5000}, {"date_to": "9999-12-31"}):
        assert listed(reader, **filters) == []
    assert listed(reader, after="!!") == listed(reader)
    for path, status in [
        (f"{10**30}/", 404),
        (f"{10**30}/export/", 404),
        (f"label/{10**30}/", 404),
        ("1/?records=auth.user&after=W10", 200),
        (f"host-votes/?after={10**17}&date_from=x", 200),
        ("export/?format=pdf", 409),
        ("export/?date_from=soon", 409),
        ("as-of/?axis=x&at=0001-01-01T00:00:00%2B14:00", 200),
        ("as-of/?entity=x&at=9999-12-31T23:59", 200),
    ]:
        assert reader.get(TRAIL + path).status_code == status, path


def test_an_export_holds_the_filtered_entries_and_no_formula(reader, story):
    rows = list(csv.DictReader(io.StringIO(body(reader.get(f"{TRAIL}export/", {"topic": "T-BACKUP"})))))
    assert [int(row["entry"]) for row in rows] == [event.pk for event in listed(reader, topic="T-BACKUP")]
    assert not rows[0]["reason"].startswith("=")
    assert rows[0]["ledger_hash"] == story["rejected"].seal.hash
    assert json_lines(reader, action="assignment.reject")[0]["reason"] == "=1+1 <i>no</i>"


def test_rows_are_exported_as_stored_in_every_format(reader, story):
    with timezone.override("Asia/Ho_Chi_Minh"):
        export = exports.chosen(QueryDict("rows=1&action=assignment.reject"))
    files = {form: b"".join(copying.write(export, form).chunks) for form in ("jsonl", "json", "csv", "xlsx")}
    lines = [json.loads(line) for line in files["jsonl"].splitlines()]
    request, vote, assignment = lines[0], *lines[-2:]
    stored = Assignment.objects.get(status="retracted")

    assert datetime.fromisoformat(vote["at"]) == story["rejected"].at
    assert (vote["at"][-6:], vote["record"], vote["key"]) == ("+07:00", "host.vote", vote["values"]["id"])
    assert request["values"]["source_context"]["proposer"]
    assert (assignment["key"], assignment["change"], assignment["topic"]) == (str(stored.pk), "changed", "T-BACKUP")
    assert assignment["values"]["evidence"] == stored.evidence
    assert datetime.fromisoformat(assignment["values"]["decided_at"]) == stored.decided_at
    ends = map(datetime.fromisoformat, assignment["values"]["valid_time"].strip("[)").split(", "))
    assert list(ends) == [stored.valid_time.lower, stored.valid_time.upper]

    assert json.loads(files["json"]) == lines
    *_others, in_table = csv.DictReader(io.StringIO(files["csv"].decode("utf-8-sig")))
    *_others, in_sheet = openpyxl.load_workbook(io.BytesIO(files["xlsx"])).active.values
    assert (in_table["key"], in_table["reason"]) == (str(stored.pk), "'=1+1 <i>no</i>")
    assert json.loads(in_table["values"]) == json.loads(in_sheet[-2]) == assignment["values"]
    with pytest.raises(Refusal, match="time zone Mars/Olympus"):
        copying.write(replace(export, zone="Mars/Olympus"), "csv")


def test_a_line_break_in_the_hosts_json_does_not_split_an_exported_row(reader, motion):
    context = '{\n  "proposer": "a\\nb"\r\n}'
    with act() as entry:
        sql.execute(
            "INSERT INTO governance.audit_historicalrequest (id, source_context, history_type, history_date,"
            " history_event_id, history_actor, history_channel) VALUES (%s, %s, '~', now(), %s, 'x', 'web')",
            [motion.pk, context, entry.id],
        )
    (row,) = json_lines(reader, f"{TRAIL}{entry.id}/export/")
    assert row["values"]["source_context"] == {"proposer": "a\nb"}


def test_rows_come_newest_entry_first_and_can_be_narrowed(reader, story):
    whole = json_lines(reader, rows=1)
    entries = [row["entry"] for row in whole]
    assert entries == sorted(entries, reverse=True)

    batch = json_lines(reader, f"{TRAIL}{story['approved'].pk}/export/")
    assert batch == [row for row in whole if row["entry"] == story["approved"].pk]
    assert len(batch) == 55 + 55 + 2 + 1
    assert {row["entity"] for row in json_lines(reader, rows=1, entity=unit(2))} == {unit(2), None}


def test_what_host_tools_wrote_can_be_found(db, reader, motion, reviewer, monkeypatch):
    outside_vote(db, motion, "a host tool")
    vote(motion, reviewer)
    with db.connect() as other:
        other.execute(
            "INSERT INTO approval_requests (code, title, target_collection, source_context)"
            """ VALUES ('HOST-1', 'From a host tool', 'taxonomy', '{"proposer": "agent:planner"}')"""
        )
    approve(actor=reviewer, ids=[candidate().pk])

    assert "votes that another program wrote" in text_of(reader.get(TRAIL, {"request": motion.request.code}))
    assert "Another program filed this request" in text_of(reader.get(TRAIL, {"request": "HOST-1"}))
    assert "From a host tool" in text_of(reader.get(f"{TRAIL}host-requests/", {"actor": "agent:planner"}))

    monkeypatch.setattr(outside, "WINDOW", 2)
    newest = reader.get(f"{TRAIL}host-votes/").context["page"]
    older = reader.get(f"{TRAIL}host-votes/{newest.next}").context["page"]
    assert (newest.rows, [row.actor for row in older.rows], older.next) == ([], ["a host tool"], "")
    assert [row["actor"] for row in json_lines(reader, f"{TRAIL}host-votes/")] == ["a host tool"]


def test_an_entitys_timeline_tells_only_its_own_part_of_a_batch(reviewer):
    rows = candidates(3)
    approve(actor=reviewer, ids=ids(*rows))
    retract(actor=reviewer, ids=[rows[0].pk], reason="A slip")

    found = timeline.of_entity(unit(1), limit=2)
    assert ([line.event.action for line in found.lines], found.more) == (
        ["assignment.retract", "assignment.approve"],
        True,
    )
    shown = render_to_string("audit/timeline.html", {"timeline": found})
    assert [shown.count(text) for text in ("Label added", "Label removed", "in a batch of 3", "A slip")] == [1, 1, 1, 1]


def test_an_unnamed_action_is_still_readable():
    assert actions.name_of("signing_key.rotate_all") == "Signing key: rotate all"


def test_a_draft_axis_is_a_link_though_it_is_not_born(reader, admin):
    create_axis(actor=admin, code="AX-NEW", values={"axis_name": "New"})
    assert '<a href="/admin/axes/AX-NEW/">AX-NEW</a>' in reader.get(TRAIL).text
