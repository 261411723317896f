"""Version 1.0 did not note who made the token behind a proposal. Setup notes it for those that are still undecided."""

from governance.audit.recording import recording
from governance.core import sql
from governance.core.actors import Actor


def note_token_makers(actor: Actor) -> None:
    """Call it inside a service."""
    with recording(actor, "setup.token_makers", row_count=0):
        sql.execute(sql.load("api/note_token_makers"))
