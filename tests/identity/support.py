from datetime import UTC, datetime

from governance.core import sql
from governance.identity.services import aliases, upgrades
from tests.support.factories import OPERATOR

FIRST, SECOND, THIRD = "D1-DIEU1-S1", "D1-DIEU1-S2", "D1-DIEU1-S3"
OLD = "D1-DIEU9-S9"


def upgrade(*names):
    for name in names:
        upgrades.apply(actor=OPERATOR, name=name)


def add_units():
    sql.execute(
        "INSERT INTO tac_logical_unit (canonical_address, lifecycle_status)"
        " VALUES (%s, 'draft_only'), (%s, 'active'), (%s, 'retired')",
        [FIRST, SECOND, THIRD],
    )


def year(number):
    return datetime(number, 1, 1, tzinfo=UTC)


def alias(text=OLD, target=FIRST, **values):
    return aliases.add(
        **{"actor": OPERATOR, "kind": "rename", "reason": "Renumbered"} | values, text=text, target=target
    )
