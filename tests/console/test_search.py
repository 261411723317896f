import unicodedata

import pytest
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from governance.console.selectors.search import patterns, words
from governance.console.views import search as views
from governance.core import sql
from governance.core.text import fold
from governance.council.selectors import other_requests
from governance.council.services import other_tools
from governance.identity.models import LogicalUnit
from governance.review.services import approve
from governance.topics.services import request_deprecation
from governance.ui.links import url_of
from tests.identity.support import FIRST, OLD, SECOND, add_units, alias, upgrade
from tests.intake.support import with_documents
from tests.support.factories import AXIS, candidate, unit
from tests.support.marks import both_hosts, both_locales


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """A busy machine must not cut a search short."""
    monkeypatch.setitem(views.QUICK, "milliseconds", 60_000)


def search(client, text, **more):
    return client.get("/admin/search/", {"q": text, **more})


def found(client, text, **more):
    groups = search(client, text, **more).context["groups"]
    return {str(group.label): [hit.code for hit in group.hits] for group in groups}


def logical_page(address):
    return reverse("admin:identity_logicalunit_change", args=[LogicalUnit.objects.get(canonical_address=address).pk])


def test_one_exact_match_jumps_to_its_page(client_for, reviewer):
    row = candidate()
    approve(actor=reviewer, ids=[row.pk])
    row.refresh_from_db()
    client, entity = client_for(reviewer), url_of("entity", unit(7))
    for text, url in [
        (unit(7), entity),
        (unit(7).partition("::")[2], entity),
        (" doc.7 ", entity),
        ("wf-1", url_of("entity", "WF-1")),
        ("T-ORCH", url_of("topic", "T-ORCH")),
        (AXIS, url_of("axis", AXIS)),
        (row.review_decision_ref, url_of("request", row.review_decision_ref)),
    ]:
        assert search(client, text).url == url, text


@pytest.mark.parametrize("db", ["documented", "strict", "documented+C"], indirect=True)
def test_topics_axes_and_titles_are_found_whatever_the_case_accents_or_form(client_for, auditor):
    client = client_for(auditor)
    for text in ("dieu phoi", "ĐIỀU PHỐI", unicodedata.normalize("NFD", "Điều phối")):
        assert found(client, text)["Topics"] == ["LBL-002"]
    assert found(client, "chu de noi")["Axes"] == [AXIS]
    assert found(client, "muc 4 dieu 35")["Information units"] == ["D38-DIEU35-S4"]
    assert found(client, "dieu32-s86")["Logical units"] == ["D38-DIEU32-S86"]


@both_hosts
def test_an_alias_jumps_and_says_so_but_several_matches_are_listed(client_for, auditor):
    add_units()
    upgrade("phase-alpha")
    alias(OLD, FIRST)
    client = client_for(auditor)
    jump = search(client, OLD)
    assert jump.url == logical_page(FIRST)
    assert f"{OLD} is an alias of {FIRST}" in client.get(jump.url).text
    alias(FIRST, SECOND)
    assert [hit.url for hit in search(client, FIRST).context["named"]] == [logical_page(FIRST), logical_page(SECOND)]
    sql.execute("DELETE FROM tac_logical_unit WHERE canonical_address = %s", [FIRST])
    assert "Its target does not exist" in search(client, OLD).text


def test_a_code_that_two_things_share_is_not_chosen_for_the_user(client_for, auditor):
    sql.execute("INSERT INTO workflows (process_code, title) VALUES ('doc.7', 'A namesake')")
    reply = search(client_for(auditor), "doc.7")
    assert [hit.name for hit in reply.context["named"]] == ["Nightly backup report 7", "A namesake"]


def test_a_search_that_runs_out_of_time_says_so_and_offers_a_longer_one(client_for, auditor, monkeypatch):
    monkeypatch.setitem(views.QUICK, "milliseconds", 0)
    client = client_for(auditor)
    reply = search(client, "report 200")
    assert "cut short" in reply.text
    assert "thorough=1" in reply.text
    assert not any(group.hits for group in reply.context["groups"])
    assert found(client, "report 200", thorough=1) == {"Information units": ["doc.200"]}


def test_a_locked_table_costs_only_its_own_group(db, monkeypatch):
    monkeypatch.setattr(words, "HARD_LIMIT_MARGIN", 0)
    with db.connect(autocommit=False) as other:
        other.execute("LOCK information_unit")
        groups = words.matches("backup", most=5, milliseconds=1000)
    assert [(len(group.hits), group.cut_short) for group in groups] == [(1, False), (0, True)]


def test_odd_text_stays_text_and_missing_tables_are_skipped(client_for, auditor):
    client = client_for(auditor)
    for text in ("%%", "d_c", "\\", "'; --", "<script>x", "{0}"):
        assert found(client, text) == {}, text
    assert "<script>x" not in search(client, "<script>x").text
    assert [search(client, text).status_code for text in ("", " ", "\u0301", "ﷺ" * 500, "\0")] == [200] * 4 + [400]
    sql.execute("DROP TABLE information_unit, tac_logical_unit CASCADE")
    assert found(client, "backup") == {"Topics": ["T-BACKUP"]}


@settings(max_examples=300)
@given(
    st.text(st.characters(exclude_characters="\0", exclude_categories=["Cs"], max_codepoint=0x1FFF))
    | st.text("[]^-\\&~#.:=(?*dĐề ")
)
def test_any_text_finds_itself(db, text):
    stored = unicodedata.normalize("NFC", text)
    assert sql.value("SELECT %s ~ ALL (%s::text[])", [stored, patterns.of_words(stored)])


@both_locales
def test_a_title_matches_in_any_form_and_alphabet(db):
    for title in ("Điều PHỐI", unicodedata.normalize("NFD", "Điều phối"), "Ärger Москва", "考古 Straße"):
        for typed in (title, title.lower(), fold(title).replace("ss", "ß")):
            assert sql.value("SELECT %s ~ ALL (%s::text[])", [title, patterns.of_words(typed)]), typed
    assert len(words.matches("backup " + "ề" * views.LONGEST, most=1, milliseconds=60_000)) == 0


def test_slash_then_enter_searches_from_any_page(visit, auditor):
    page = visit(auditor, "/admin/addresses/units/")
    page.keyboard.press("/")
    page.keyboard.type("doc.12")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.locator("h1").inner_text() == "Nightly backup report 12"


def test_a_council_request_is_found_by_its_title_behind_any_number_of_decisions(db, admin, client_for):
    fill = """INSERT INTO approval_requests (code, title, target_collection, source, status)
              SELECT %s || n, %s, 'x', %s, 'applied' FROM generate_series(1, %s::integer) n"""
    db.execute(fill, ["OLD-", "Deprecate a planner", "planner", 1])
    request_deprecation(actor=admin, code="T-RESTORE", reason="Unused.")
    db.execute(fill, ["OWN-", "Approve", "axis-console", 2 * other_requests.RECENT])
    other_tools.scan()
    db.execute(fill, ["NEW-", "Deprecate another", "planner", 1])
    client = client_for(admin)

    def names(text, **headers):
        (group,) = client.get("/admin/search/", {"q": text}, headers=headers).context["groups"]
        return sorted(hit.name for hit in group.hits)

    assert names("deprecate") == ["Deprecate a planner", "Deprecate another", "Deprecate topic Restores (T-RESTORE)"]
    assert '<span class="badge is-pending">Open</span>' in client.get("/admin/search/", {"q": "deprecate"}).text
    assert names("ngung dung", accept_language="vi") == ["Ngừng dùng chủ đề Khôi phục (T-RESTORE)"]


def test_an_imported_entity_is_found_by_its_title(client_for, auditor):
    with_documents()
    assert found(client_for(auditor), "restoring")["Entities"] == ["DOC-1"]
