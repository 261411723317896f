import pytest

from governance.core import sql


@pytest.fixture
def members(president, reviewer, second_reviewer):
    """Enough seats for any request, on a host that lets the console apply it."""
    sql.execute("UPDATE public.apr_action_types SET handler_ref = 'axis-console' WHERE action_code = 'register_axis'")
    return [president, reviewer, second_reviewer]


@pytest.fixture
def outsider(db):
    """A connection of another program, with every privilege on the registry's rows."""
    db.login("registry_writer")
    db.execute("GRANT ALL ON axis_registry TO registry_writer")
    db.execute("GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO registry_writer")
    with db.connect("registry_writer") as connection:
        yield connection
