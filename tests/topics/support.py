from governance.core.actors import Agent
from governance.council import services as requests
from governance.council.models import Motion, Seat
from governance.host.models import ActionType, Birth, Label, Node
from governance.review.models import Assignment
from governance.topics import services
from governance.topics.drafts import Draft
from tests.support.factories import AGENT, AXIS, person, unit


class Council:
    """The president and two AI seats, which is a quorum on every host."""

    def __init__(self):
        self.president = person("chair", "president")
        self.agents = [Agent(f"agent:council-{number}") for number in (1, 2)]
        for agent in self.agents:
            Seat.objects.create(name=agent.name, kind=Seat.Kind.AI, agent_name=agent.name)
        ActionType.objects.filter(handler_ref="unimplemented").update(handler_ref="axis-console")

    def second(self, request):
        """Casts the AI seats' votes, which leaves the president's as the deciding one."""
        code = request.request.code if isinstance(request, Motion) else request
        for agent in self.agents:
            requests.vote(actor=agent, code=code, decision="approve", rationale="Sound")
        return code

    def decide(self, code, decision="approve"):
        return requests.vote(actor=self.president, code=code, decision=decision, rationale="Agreed")

    def passes(self, request):
        motion = self.decide(self.second(request))
        assert motion.outcome == "applied"
        return motion

    def adds(self, *drafts):
        return self.passes(propose(*drafts).request_code)


def draft(code, parent=None, **values):
    return Draft(**{"code": code, "name": f"Name of {code}", "parent_code": parent} | values)


def propose(*drafts, actor=AGENT, axis=AXIS, **options):
    return services.propose_topics(actor=actor, axis_code=axis, drafts=drafts, reason="Needed", **options)


def place(code):
    return Node.objects.values_list("parent__code", "depth", "status").get(code=code)


def births(*codes):
    return Birth.objects.filter(entity_code__in=codes).count()


def labels(number=1):
    return sorted(Label.objects.filter(entity_code=unit(number)).values_list("label_code", flat=True))


def active(number=1):
    rows = Assignment.objects.filter(entity_code=unit(number), status="active")
    return sorted(rows.values_list("node", "zone"))
