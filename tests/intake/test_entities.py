import io

import pytest

from governance.audit.models import Event
from governance.core.errors import NotAllowed, Refusal
from governance.files import BadFile
from governance.host.models import Birth, ImportedEntity
from governance.host.selectors.entities import describe
from governance.intake.services.entities import import_entities
from tests.intake.support import counts, load
from tests.support.concurrency import race
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts

FILE = "code,title,text\nD-1,Sao lưu hằng đêm,The backup ran.\n1042,Second,\n"


def register(content, actor=OPERATOR, **options):
    done = import_entities(actor=actor, stream=io.BytesIO(content.encode()), name="entities.csv", **options)
    return done.added, done.updated, done.unchanged


def test_peoples_own_codes_work_in_candidates_and_show_their_text(client_for, reviewer):
    assert register(FILE) == (2, 0, 0)
    assert counts(load("entity_code,node_ref,source\nD-1,T-OPS,tagger\n")) == (1, 0, 0, 0)
    client = client_for(reviewer)
    page = client.get("/admin/review/", follow=True).text
    assert "Sao lưu hằng đêm" in page
    assert "The backup ran." in page
    assert "D-1" in client.get("/admin/review/assignments/", {"q": "hang dem"}).text


def test_a_file_may_name_its_collections(db):
    register("entity_collection,entity_code,name,description\npapers,P-1,A paper,Its abstract\n")
    assert counts(load("entity_collection,entity_code,node_ref,source\npapers,P-1,T-OPS,tagger\n")) == (1, 0, 0, 0)
    entity = describe([("papers", "P-1")], with_text=True)["papers", "P-1"]
    assert (entity.title, entity.text) == ("A paper", "Its abstract")


def test_importing_again_changes_only_what_differs_and_records_it(db):
    register(FILE)
    events = Event.objects.count()
    assert register(FILE) == (0, 0, 2)
    assert register("code,title\nD-1,Renamed\n", dry_run=True) == (0, 1, 0)
    assert Event.objects.count() == events
    assert register("code,title\nD-1,Renamed\nD-1,Renamed\n") == (0, 1, 1)
    entity = ImportedEntity.objects.get(pk="D-1")
    assert (entity.title, entity.body) == ("Renamed", "The backup ran.")
    assert [entry.title for entry in entity.history.all()] == ["Renamed", "Sao lưu hằng đêm"]
    assert Birth.history.filter(entity_code="D-1").count() == 1


def test_bad_rows_are_listed_together_and_nothing_is_written(db):
    with pytest.raises(BadFile) as refused:
        register(f"code,collection,title\nA,,One\nA,,Two\nWF-1,,\n,,No code\n{'x' * 256},,\nB,taxonomy,\n")
    assert [problem.line for problem in refused.value.problems] == [3, 4, 5, 6, 7]
    assert "belongs to an entity of workflows" in str(refused.value)
    assert not ImportedEntity.objects.exists()


def test_a_file_with_no_code_column_says_so(db):
    with pytest.raises(BadFile, match="column entity_code: This required column is missing"):
        register("title\nOne\n")


def test_racing_imports_give_each_entity_one_birth(db):
    assert sorted(race(lambda: register(FILE), lambda: register(FILE))) == [(0, 0, 2), (2, 0, 0)]


def test_a_reviewer_cannot_register_entities(reviewer):
    with pytest.raises(NotAllowed):
        register(FILE, reviewer)


@both_hosts
def test_a_host_that_the_console_did_not_create_is_refused(db):
    with pytest.raises(Refusal, match="not made by `setup --standalone`"):
        register(FILE)


def test_a_guessed_column_that_does_not_fit_is_left_unread(db):
    assert register('{"code": "A", "title": "One", "content": ["a", "b"]}\n') == (1, 0, 0)
