"""Schemathesis calls every operation in process, with good and bad input that it draws from the OpenAPI document."""

import pytest
import schemathesis
from django.core.wsgi import get_wsgi_application
from hypothesis import Phase, given, settings
from schemathesis import checks

from governance.api.models import Scope
from governance.review import services
from tests.api.support import Caller, seat
from tests.support.factories import AXIS, candidates, ids, unit

EXAMPLES = 6
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
    "negative_data_rejection",
)


def on_loopback(application):
    """Any other caller would be sent to HTTPS."""
    return lambda environ, start: application(environ | {"REMOTE_ADDR": "127.0.0.1"}, start)


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode), ids=lambda mode: mode.value)
def test_every_reply_is_as_documented(agent, reviewer, mode):
    services.approve(actor=reviewer, ids=ids(*candidates(2)))
    code = agent.propose({"code": "T-NEW", "name": "New"}).json()["request_code"]
    real = {"axis_code": AXIS, "node_ref": "T-LAW", "code": code, "axis": AXIS, "topic_code": "T-BACKUP"}
    real |= {"entity_code": unit(1), "assignment_id": str(candidates(3)[2].pk)}
    seat("agent:fuzzer")
    headers = {
        "Authorization": f"Bearer {Caller('agent:fuzzer', Scope.values, requests_a_minute=60_000).issued.secret}"
    }
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", on_loopback(get_wsgi_application()), config=config)
    checks.load_all_checks()
    statuses = set()

    for result in schema.get_all_operations():
        operation = result.ok()
        if mode.is_negative and not (list(operation.query) or list(operation.body)):
            continue  # Any text fits a code in the path.

        @settings(max_examples=EXAMPLES, phases=[Phase.generate])
        @given(case=operation.as_strategy(generation_mode=mode))
        def call(case):
            if mode.is_positive:
                # Random codes would never get past the first lookup.
                rows = case.body.get("candidates", []) if isinstance(case.body, dict) else []
                for part in (case.path_parameters, case.query, case.body, *rows):
                    if isinstance(part, dict):
                        part.update({name: value for name, value in real.items() if name in part})
            elif isinstance(case.body, dict) and case.body.get("keep_good_rows") is True:
                case.body["keep_good_rows"] = False  # With it, a bad row is reported in a 200.
            reply = case.call_and_validate(headers=headers, checks=checks.CHECKS.get_by_names(CHECKS))
            statuses.add(reply.status_code)

        call()
    assert (200 if mode.is_positive else 422) in statuses
    assert not statuses & {401, 429}
