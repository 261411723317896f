import pytest

from governance.assurance.services.scanning import scan
from governance.core import sql
from governance.identity.services import aliases
from tests.assurance.support import findings, found
from tests.identity.support import FIRST, OLD, SECOND, THIRD, alias, upgrade
from tests.support.factories import OPERATOR
from tests.support.marks import both_hosts


@pytest.mark.parametrize(("db", "count"), [("documented", 0), ("strict", 6)], indirect=["db"])
def test_a_backfill_agrees_with_the_lifecycle_and_a_bare_default_does_not(db, count):
    upgrade("phase-alpha")
    assert found().get("authority_mismatch", 0) == count


def test_a_wrong_missing_or_runtime_authority_is_found(addressed):
    assert found() == {}
    for address, authority in ((FIRST, "runtime"), (SECOND, "draft"), (THIRD, None)):
        sql.execute("UPDATE tac_logical_unit SET authority = %s WHERE canonical_address = %s", [authority, address])
    assert found() == {"authority_mismatch": 3}
    assert findings("authority_mismatch", details__address=SECOND).get().details["expected"] == "enacted"


@both_hosts
def test_an_alias_with_no_target_is_a_finding_until_it_is_ended(addressed):
    row = alias()
    assert "alias_without_target" not in found()
    sql.execute("DELETE FROM tac_logical_unit WHERE canonical_address = %s", [FIRST])
    assert found()["alias_without_target"] == 1
    assert findings("alias_without_target").get().details["alias"] == OLD
    aliases.end(actor=OPERATOR, alias_id=row.pk, reason="Its unit is gone")
    assert "alias_without_target" not in found()


def test_before_the_upgrade_both_detectors_are_unavailable(db):
    assert {"authority_mismatch", "alias_without_target"} <= scan(actor=OPERATOR).unavailable.keys()


def test_a_finding_names_its_unit_by_address_and_links_to_it(addressed, auditor, client_for):
    sql.execute("UPDATE tac_logical_unit SET authority = 'runtime' WHERE canonical_address = %s", [FIRST])
    found()
    link = f'<a href="/admin/addresses/units/{findings("authority_mismatch").get().key}/">{FIRST}</a>'
    assert link in client_for(auditor).get("/admin/findings/list/").text
