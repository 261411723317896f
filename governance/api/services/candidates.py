"""Passes a token's candidates through the input gate."""

from collections.abc import Mapping
from typing import Any

from governance.api.models import Token
from governance.core.transactions import service
from governance.review.services import gate


@service
def submit(
    *, token: Token, axis_code: str, rows: Mapping[int, Mapping[str, Any]], dry_run: bool
) -> tuple[gate.Submission, list[dict[str, Any]]]:
    """`rows` are numbered by their place in the request. Gives the counts, and each row's outcome."""
    agent = token.agent
    proposals = [gate.Proposal(line=number, **row)._replace(created_by=agent.name) for number, row in rows.items()]
    submission = gate.submit(
        actor=agent, axis_code=axis_code, proposals=proposals, dry_run=dry_run, source=token.prefix
    )
    return submission, gate.outcomes(axis_code)
