"""The example agent's loop on a standalone host, with counted words standing in for the embedding model."""

import re

import pytest

from examples import tagging_agent
from governance.review.models import Assignment
from governance.review.selectors.assessment import Decision
from governance.review.services import sheets
from tests.api.support import Caller
from tests.support.factories import AXIS

TEXTS = {
    "DOC-1": "Backups run nightly. Nothing else does.",
    "DOC-2": "The singers were the backups of the band.",
    "DOC-3": "Security reviews come first.",
    "DOC-4": "Lunch is at noon.",
}


def shared_words(topic_texts):
    def words(text):
        return set(re.findall(r"\w+", text.lower()))

    def score(sentence, topic):
        return 0.4 + 1 / len(words(sentence)) if words(sentence) & words(topic) else 0

    return lambda sentences: [[score(sentence, topic) for topic in topic_texts] for sentence in sentences]


def add_documents(db, texts):
    for code, text in texts.items():
        db.execute("INSERT INTO entities (code, collection, title, body) VALUES (%s, 'papers', '', %s)", [code, text])
        db.execute(
            "INSERT INTO birth_registry (entity_code, collection_name) VALUES (%s, 'papers') ON CONFLICT DO NOTHING",
            [code],
        )


def test_the_agent_proposes_a_reviewer_decides_a_sheet_and_the_next_run_learns(db, site, reviewer, monkeypatch, capsys):
    add_documents(db, TEXTS)
    monkeypatch.setenv("CONSOLE_URL", site)
    monkeypatch.setenv("CONSOLE_TOKEN", Caller(scopes=["read", "entities", "candidates"]).issued.secret)

    assert tagging_agent.run(AXIS, "papers", shared_words) == 3
    right, wrong = Assignment.objects.filter(node="T-BACKUP").order_by("entity_code")
    assert right.evidence[0]["ref"] == "Backups run nightly."
    assert right.provenance["labelling"] == "model-labelled"
    marks = [
        sheets.Mark(right.pk, right.revision, Decision.APPROVE),
        sheets.Mark(wrong.pk, wrong.revision, Decision.REJECT, "Another sense of the word"),
    ]
    sheets.commit(actor=reviewer, marks=marks)

    capsys.readouterr()
    assert tagging_agent.run(AXIS, "papers", shared_words) == 0
    assert "DOC-2 is not T-BACKUP: Another sense of the word" in capsys.readouterr().out
    assert Assignment.objects.count() == 3

    add_documents(db, {"DOC-5": "The other dancers were only backups that evening.", "DOC-6": "Test backups."})
    assert tagging_agent.run(AXIS, "papers", shared_words) == 1
    assert Assignment.objects.latest("created_at").entity_code == "DOC-6"

    monkeypatch.setenv("CONSOLE_TOKEN", Caller(scopes=["read", "candidates"]).issued.secret)
    with pytest.raises(SystemExit, match="scope “entities”"):
        tagging_agent.run(AXIS, "papers", shared_words)
