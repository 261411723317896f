"""Sets apart the requests of an earlier installation, whose ledger was removed with it."""

from governance.audit.ledger.walk import INHERITED
from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor


def note_earlier_requests(actor: Actor) -> None:
    """Only for the first setup: later, a request that no entry filed is a forgery. Call it inside a service."""
    found = sql.rows(sql.load("audit/ledger/earlier_requests"))[0]
    if found["count"]:
        with recording(actor, INHERITED, row_count=found["count"], details={"request_ids": found["ids"]}):
            pass
