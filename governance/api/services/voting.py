"""Casts an AI seat's vote for a token."""

from governance.api.models import Token
from governance.api.selectors.voting import check_token
from governance.core.transactions import service
from governance.council import services as council
from governance.council.models import Motion


@service
def vote(*, token: Token, motion: Motion, decision: str, rationale: str) -> Motion:
    check_token(token, motion)
    return council.vote(actor=token.agent, code=str(motion.request.code), decision=decision, rationale=rationale)
