"""docs/sql.md's examples, under the roles that it names."""

import re

import pytest

from governance.core import sql
from governance.review.services import approve, reject, retract
from tests.support.commands import run
from tests.support.needs import ROOT

PAGE = (ROOT / "docs/sql.md").read_text("utf-8")
PROPOSE, COUNT, NODES, VERDICTS = re.findall(r"(?s)```sql\n(.*?)```", PAGE)


@pytest.mark.parametrize("db", ["documented", "strict+extras"], indirect=True)
def test_the_examples_do_what_the_page_says(db, reviewer):
    sql.execute("UPDATE axis_registry SET lifecycle_status = 'active' WHERE axis_code = 'AX-TOPIC'")
    with db.connect(db.login("sql_agent", "IN ROLE governance_agent")) as agent:
        key, zone, _why = agent.execute(PROPOSE).fetchone()
        assert (zone, agent.execute(PROPOSE).fetchall(), agent.execute(COUNT).fetchall()) == ("candidate", [], [])
        approve(actor=reviewer, ids=[key])
        assert (agent.execute(PROPOSE).fetchall(), agent.execute(COUNT).fetchall()) == ([], [("CAT-01", 1)])
        retract(actor=reviewer, ids=[key], reason="Wrong")
        assert (agent.execute(PROPOSE).fetchall(), agent.execute(COUNT).fetchall()) == ([], [])
        assert agent.execute(COUNT.replace(" AND status = 'active'", "")).fetchall() == [("CAT-01", 1)]

        other = PROPOSE.replace("WF-001", "WF-002")
        reject(actor=reviewer, ids=[agent.execute(other).fetchone()[0]], reason="Wrong")
        assert agent.execute(other).fetchall() == []

    run("scan")
    with db.connect(db.login("contract_reader", "IN ROLE governance_reader")) as reader:
        assert "CAT-01" in [row[0] for row in reader.execute(NODES)]
        assert ("AX-FAC-02", "covered") in [row[:2] for row in reader.execute(VERDICTS)]

    for name in re.findall(r"`((?:governance|public)\.\w+)", PAGE):
        assert sql.value("SELECT coalesce(to_regclass(%s)::oid, to_regproc(%s)::oid)", [name, name]), name
