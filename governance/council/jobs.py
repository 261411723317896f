"""A vote, which may apply a large change, and the daily closing of overdue requests, as jobs."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.council import services
from governance.council.models import Motion
from governance.council.services import other_tools
from governance.host.models import Vote
from governance.jobs.kinds import Json, Kind
from governance.jobs.work import Work
from governance.ui import links

OUTCOMES = {
    Motion.Outcome.OPEN: gettext_lazy("Your vote is recorded. The request stays open."),
    Motion.Outcome.APPLIED: gettext_lazy("The request has passed, and the change is applied."),
    Motion.Outcome.REJECTED: gettext_lazy("The request is rejected."),
    Motion.Outcome.FAILED: gettext_lazy("The request can no longer reach its quorum, so it is closed."),
    Motion.Outcome.WITHDRAWN: gettext_lazy("The request is withdrawn."),
}


class ActOnRequest(Kind):
    """The deciding vote and its change share a transaction, so the vote is not cast until the job is done.

    `args` hold the request's `code`, the `reason`, and what to `do`: a vote's decision, "apply" or "withdraw".
    """

    name = "act_on_request"

    def title(self, args: Json) -> str:
        return _("Decide request %(code)s") % {"code": args["code"]}

    def run(self, work: Work) -> None:
        work.progress(0, None, _("Counting the votes, and applying the change if they suffice."))
        motion = self.act(work)
        work.report = {"outcome": str(motion.outcome), "request": motion.request.code}

    def act(self, work: Work) -> Motion:
        action, code, reason = work.args["do"], work.args["code"], work.args["reason"]
        if action in Vote.Decision.values:
            return services.vote(actor=work.actor, code=code, decision=action, rationale=reason)
        if action == "withdraw":
            return services.withdraw(actor=work.actor, code=code, reason=reason)
        if action == "apply":
            return services.apply(actor=work.actor, code=code)
        raise Refusal(_("Choose one of the buttons."))

    def summary(self, report: Json) -> str:
        return str(OUTCOMES[Motion.Outcome(report["outcome"])])

    def next_step(self, args: Json, report: Json) -> tuple[str, str]:
        return _("Open the request"), links.url_of("request", report.get("request") or args["code"])


class ExpireRequests(Kind):
    name = "expire_requests"
    needs = Capability.PROPOSE
    daily = True

    def title(self, args: Json) -> str:
        return _("Close overdue requests")

    def run(self, work: Work) -> None:
        work.report = {"closed": services.expire_due(actor=work.actor)}
        other_tools.scan()

    def summary(self, report: Json) -> str:
        return ngettext("Closed %(n)d request.", "Closed %(n)d requests.", report["closed"]) % {"n": report["closed"]}
