import pytest
from django.core.management import call_command

from governance.council import actions
from governance.host.models import ActionType


@pytest.mark.host("strict")
def test_setup_claims_only_the_consoles_unhandled_actions_and_only_when_asked(db):
    db.execute("INSERT INTO apr_action_types VALUES ('theirs', NULL, 'unimplemented', 'low')")
    db.execute("UPDATE apr_action_types SET handler_ref = 'their-job' WHERE action_code = 'amend_council'")
    call_command("setup")
    assert "no handler" in actions.unclaimed("register_axis")
    call_command("setup", claim_actions=True)
    assert actions.unclaimed("register_axis") is None
    handlers = dict(ActionType.objects.values_list("pk", "handler_ref"))
    assert (handlers["theirs"], handlers["amend_council"]) == ("unimplemented", "their-job")
