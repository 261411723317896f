"""Whether a token may vote on a request."""

from django.utils.translation import gettext as _

from governance.api.models import Token
from governance.core.errors import NotAllowed, Refusal
from governance.council.models import Motion
from governance.council.selectors import voters
from governance.council.selectors.status import check_open, vote_status


def vote_blocker(token: Token, motion: Motion) -> str | None:
    try:
        check_token(token, motion)
        check_open(motion)
        vote_status(motion).check_voter(motion, voters.as_member(token.agent))
    except Refusal as refusal:
        return str(refusal)
    return None


def check_token(token: Token, motion: Motion) -> None:
    if not token.can_vote:
        raise NotAllowed(_("The council has not let this token vote from a seat, or that seat has ended."))
    if token.created_by_id is not None and token.created_by_id == motion.proposer_id:
        raise NotAllowed(
            _("This token was made by the request's proposer. Use one that another admin or an operator made.")
        )
