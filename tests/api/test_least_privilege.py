import io

from governance.intake.services.entities import import_entities
from governance.review import services
from tests.api.support import Caller
from tests.console.support import serve_as_least_privileged
from tests.intake.support import row
from tests.support.commands import run
from tests.support.factories import AXIS, OPERATOR


def test_a_role_that_owns_nothing_takes_an_entity_through_to_an_exported_label(db, reviewer):
    serve_as_least_privileged(db)
    import_entities(actor=OPERATOR, stream=io.BytesIO(b"code,title\nD-1,First\n"), name="entities.csv")
    agent = Caller()
    (result,) = agent.submit(row(entity_code="D-1")).json()["results"]
    services.approve(actor=reviewer, ids=[result["id"]])
    assert [item["decision"] for item in agent.all("decisions")] == ["approved"]
    assert "entities,D-1,First" in run("export_labels", "--axis", AXIS)
    run("audit_verify")
