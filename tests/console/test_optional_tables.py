import pytest

from governance.console.doctor.expectations import OPTIONAL_TABLES
from governance.core import sql
from governance.review.services import approve
from tests.console.support import TOPIC, assert_pages_open, doctor
from tests.support import factories
from tests.support.commands import run


@pytest.mark.host("sample", setup=False)
def test_a_host_with_only_the_required_tables_reviews_and_no_page_crashes(db, client_for):
    sql.execute(f"DROP TABLE IF EXISTS {', '.join(OPTIONAL_TABLES)} CASCADE")
    run("setup", *TOPIC)
    passed, found = doctor()
    assert passed
    assert set(found) >= {("missing_table", table) for table in OPTIONAL_TABLES}

    chair = factories.person("chair", "president", "admin")
    decided, _waiting = factories.candidates(2)
    approve(actor=chair, ids=[decided.pk], reason="")
    run("scan")
    assert_pages_open(client_for(chair), decided.entity_code, "T-BACKUP")
