from governance.audit.ledger import selectors, services
from tests.support.factories import OPERATOR


def tamper(db, *statements):
    """As a superuser who has turned the triggers off."""
    with db.connect() as superuser:
        superuser.execute("SET session_replication_role = replica")
        for statement in statements:
            superuser.execute(statement)


def problems(**options):
    return selectors.problems_of(services.verify(actor=OPERATOR, **options))
