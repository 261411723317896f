"""Names are compared alike in every database locale."""

import unicodedata

import pytest

from governance.core import sql
from governance.core.errors import NotAllowed, Refusal
from governance.core.text import fold
from governance.council.selectors import queue
from governance.council.selectors.status import vote_status
from governance.review.services import approve
from tests.council.support import ask, outside_vote
from tests.support.factories import candidate, person
from tests.support.marks import both_locales


@both_locales
def test_a_person_is_known_under_every_spelling_of_their_name(db, admin, president, client_for):
    member = person("Đức", "reviewer")
    spellings = ["Đức", "ĐỨC", " user:đức ", unicodedata.normalize("NFD", "Đức")]
    rows = [candidate(number, created_by=name) for number, name in enumerate(spellings, 1)]
    for row in rows:
        with pytest.raises(NotAllowed):
            approve(actor=member, ids=[row.pk])
    screen = client_for(member).get("/admin/review/").text
    assert not any(str(row.pk) in screen for row in rows)
    assert approve(actor=member, ids=[candidate(9, created_by="Duc").pk]).decided == 1

    with pytest.raises(Refusal, match="already exists"):
        person("ĐỨC", "auditor")
    assert "Đức" in client_for(admin).get("/admin/people/?q=duc").text

    motion = ask(admin)
    for name in ("user:ĐỨC", "đức"):
        outside_vote(db, motion, name)
    assert (vote_status(motion).needed.seats, queue.awaiting(member)) == (1, [])


@both_locales
def test_the_database_folds_text_as_python_does(db):
    texts = ["ĐIỀU PHỐI", "Œuvre Ærø Łódź", "Straße", "ΟΔΥΣΣΕΎΣ Οδυσσεύς", "ЙОШКАР Київ", "İSTANBUL"]
    assert [sql.value("SELECT governance.fold(%s)", [text]) for text in texts] == [fold(text) for text in texts]
