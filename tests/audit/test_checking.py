"""The command and the page that check the ledger."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from governance.audit.ledger import selectors, services
from governance.audit.models import LedgerCheck
from governance.review.services import approve
from tests.audit.support import last_event, problems, tamper, text_of
from tests.support.commands import manage
from tests.support.factories import OPERATOR, candidate

PAGE = "/admin/audit/ledger/"


def verify(*arguments):
    out = io.StringIO()
    call_command("audit_verify", *arguments, stdout=out)
    return out.getvalue()


def edit_last_entry(db):
    tamper(db, f"UPDATE governance.audit_event SET reason = 'Edited' WHERE id = {last_event().pk}")
    return f"Ledger position {selectors.head()[0]}, audit entry {last_event().pk}"


def test_the_command_prints_the_head_and_accepts_an_earlier_one(reviewer):
    assert selectors.last_check() is None
    kept = json.loads(verify("--json"))
    assert kept == {"intact": True, "entries": selectors.head()[0], "head": selectors.head()[1], "problems": []}

    approve(actor=reviewer, ids=[candidate().pk])
    assert f"Head: {selectors.head()[1]}" in verify("--expect-head", kept["head"].upper())
    assert (selectors.last_check().intact, selectors.last_check().entries) == (True, kept["entries"] + 2)


@pytest.mark.parametrize(("head", "why"), [("f" * 64, "not in the ledger"), ("abc", "64 hex"), ("", "empty")])
def test_an_unknown_head_fails(db, head, why):
    with pytest.raises(CommandError, match=why):
        verify("--expect-head", head)


def test_the_command_fails_with_one_message_that_names_the_entry(db):
    place = edit_last_entry(db)
    done = manage(db, "audit_verify", "--json", check=False, TIME_ZONE="Asia/Ho_Chi_Minh")
    assert done.returncode == 1
    assert done.stderr.strip().endswith(f"{place}: Its audit entry was edited.")
    assert [problem["kind"] for problem in json.loads(done.stdout)["problems"]] == ["entry_edited"]


def test_a_read_only_database_is_checked_without_storing_the_result(db):
    tamper(db, f"ALTER DATABASE {db.name} SET default_transaction_read_only = on")
    db.activate()
    assert problems() == []
    assert not LedgerCheck.objects.exists()


def test_the_page_checks_only_on_a_post_and_shows_the_last_result(db, reader):
    assert "never been checked" in text_of(reader.get(PAGE))
    assert "The ledger was intact" in text_of(reader.post(PAGE, follow=True))

    place = edit_last_entry(db)
    assert "The ledger was intact" in text_of(reader.get(PAGE))
    assert f"{place} : Its audit entry was edited." in text_of(reader.post(PAGE, follow=True))
    assert list(LedgerCheck.objects.order_by("pk").values_list("actor", "intact")) == [
        ("auditor", True),
        ("auditor", False),
    ]


def test_the_page_keeps_a_mistyped_head(reader):
    page = reader.post(PAGE, {"expect_head": "mistyped"})
    assert "64 hexadecimal digits" in text_of(page)
    assert 'value="mistyped"' in page.text


def test_two_checks_never_overlap(db, reader):
    with db.connect(autocommit=False) as other:
        other.execute("SELECT pg_advisory_xact_lock(hashtext('governance'), hashtext('ledger.check'))")
        assert "Another check of the ledger is running" in text_of(reader.post(PAGE))


def daily():
    check = services.verify(actor=OPERATOR, daily=True)
    return check.skipped, {problem["kind"] for problem in check.problems}


def test_a_daily_check_covers_what_is_new_and_everything_once_a_week(db, reviewer, reader):
    assert daily() == (0, set())
    known, _head = selectors.head()
    edit_last_entry(db)
    approve(actor=reviewer, ids=[candidate().pk])

    assert json.loads(verify("--daily", "--json"))["skipped"] == known
    page = text_of(reader.get(PAGE))
    assert "What was checked New entries only Entries checked 2 Last full check" in page
    assert daily() == (known + 2, set())

    tamper(db, "UPDATE governance.audit_ledgercheck SET at = at - interval '7 days'")
    for _while_a_problem_stands in range(2):
        assert daily() == (0, {"entry_edited"})
    assert "What was checked The whole ledger" in text_of(reader.get(PAGE))


def test_a_daily_check_finds_new_tampering_new_forgeries_and_a_cut_tail(db, reviewer):
    approve(actor=reviewer, ids=[candidate().pk])
    daily()
    known, _head = selectors.head()
    approve(actor=reviewer, ids=[candidate(2).pk])
    tamper(
        db,
        "UPDATE apr_approvals SET rationale = 'Edited' WHERE id = (SELECT max(id) FROM apr_approvals)",
        "INSERT INTO approval_requests (title, target_collection, source) VALUES ('', 'taxonomy', 'axis-console')",
        "DELETE FROM governance.audit_seal WHERE position = (SELECT max(position) - 1 FROM governance.audit_seal)",
    )
    assert daily() == (known, {"vote_edited", "stray_request", "removed", "unsealed"})

    tamper(db, "UPDATE governance.audit_ledgercheck SET intact = true")
    tamper(db, f"DELETE FROM governance.audit_seal WHERE position > {known}")
    skipped, found = daily()
    assert (skipped, "cut_short" in found) == (0, True)
