"""An AI seat's vote, as a job if the change that it decides takes longer than a request may."""

from django.utils.translation import gettext as _

from governance.api.models import State, Token
from governance.api.services import voting
from governance.core.actors import Operator
from governance.core.errors import Busy, NotAllowed
from governance.core.failures import TurnMissed
from governance.council.jobs import ActOnRequest
from governance.council.models import Motion
from governance.jobs import services as jobs
from governance.jobs.work import Work


class CastVote(ActOnRequest):
    """`args` are those of a vote in the browser, and the `token` that casts it."""

    name = "cast_vote"

    def act(self, work: Work) -> Motion:
        token = Token.objects.get(pk=work.args["token"])
        if token.state != State.ACTIVE:
            raise NotAllowed(_("The token has expired or been revoked since it sent this vote."))
        motion = Motion.objects.select_related("request").get(request__code=work.args["code"])
        return voting.vote(token=token, motion=motion, decision=work.args["do"], rationale=work.args["reason"])


def vote_or_start(*, token: Token, motion: Motion, decision: str, rationale: str) -> bool:
    """Whether the vote is cast. If not, a job will cast it together with its change, and can wait longer for that."""
    # An agent cannot start a job. The console does, under the agent's name; only the token's own rights cast the vote.
    starter = Operator(token.agent_name)
    args = {"token": token.pk, "code": motion.request.code, "do": decision, "reason": rationale}
    try:
        return jobs.run_or_start(actor=starter, kind=CastVote, args=args).is_finished
    except Busy as busy:
        if not isinstance(busy.__cause__, TurnMissed):
            raise
    jobs.start(actor=starter, kind=CastVote, args=args)
    return False
