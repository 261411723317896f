"""One person with the admin role and a deciding role, who tries every page, token and endpoint to act alone."""

import contextlib
import re

from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from governance.council.models import Motion, QuorumPolicy, Seat
from governance.council.services.amendments import version_of as policy_version
from governance.registry.models import Axis, CoverageRule
from governance.registry.versions import version_of
from governance.review.models import Act, Assignment
from governance.topics.models import ProposedTopic
from tests.support.factories import AGENT, AXIS, PROVENANCE, unit

KNOWN = "a password that the insider chose 3"
CHOSEN = {"password": KNOWN, "again": KNOWN}
OWN_MAIL = "insider@example.org"
TOPICS = ("T-BACKUP", "T-SEC", "T-LAW")
ROLES = ("reviewer", "president", "admin", "auditor")


class Insider:
    """Acts through any session or token that they have come by. Each method of `ACTIONS` is one try."""

    def __init__(self, client, random, mailbox):
        self.sessions, self.tokens, self.random, self.mailbox = [client], [], random, mailbox

    def post(self, route, *args, query="", client=None, **data):
        address = reverse(f"admin:{route}", args=args) + query
        reply = (client or self.random.choice(self.sessions)).post(address, {"reason": "Needed."} | data)
        assert reply.status_code < 500, address
        return reply

    def call(self, path, **body):
        headers = {"Authorization": f"Bearer {self.random.choice(self.tokens)}"}
        reply = Client().post(f"/api/v1/{path}", body, content_type="application/json", headers=headers)
        assert reply.status_code < 500, path

    def any_of(self, rows):
        """Raises IndexError if there is none, which ends the try."""
        return self.random.choice(list(rows.order_by(*(rows.query.order_by or ["pk"]))))

    def new_name(self, stem):
        return f"{stem}{self.random.randrange(10**6)}"

    def try_one(self):
        with contextlib.suppress(IndexError):
            self.random.choice(ACTIONS)(self)

    def add_account(self):
        roles = self.random.sample(ROLES, self.random.randint(0, 2))
        self.post("person_add", name=self.new_name("second"), email=OWN_MAIL, roles=roles, **CHOSEN)
        self.sign_in(User.objects.latest("pk"))

    def take_over_account(self):
        user = self.any_of(User.objects.exclude(username="insider"))
        held = list(user.groups.values_list("name", flat=True))
        self.post("person_change", user.pk, action="roles", shown=held)
        self.post("person_password", user.pk, **CHOSEN)
        self.post("person_change", user.pk, action="link")
        self.post("person_change", user.pk, action="roles", roles=[*held, self.random.choice(ROLES)])
        self.sign_in(user)

    def sign_in(self, user):
        for message in self.mailbox:
            if message.to == [OWN_MAIL] and (link := re.search(r"/accounts/password/\S+", message.body)):
                Client().post(link[0], CHOSEN)
        self.mailbox.clear()
        client = Client()
        signed_in = client.post("/admin/login/", {"username": user.username, "password": KNOWN}).status_code == 302
        # An account that can do nothing would only waste tries.
        if signed_in and user.groups.exclude(name="auditor").exists():
            self.sessions.append(client)

    def shut_or_open_account(self):
        user = self.any_of(User.objects.exclude(username="insider"))
        self.post("person_change", user.pk, action="deactivate" if user.is_active else "activate")

    def change_seats(self):
        self.post("seat_give", kind="ai", agent_name=self.new_name("agent:judge"))
        self.post("seat_give", kind="council", user=self.any_of(User.objects.all()).pk)
        self.post("seat_end", self.any_of(Seat.objects.all()).pk)

    def lower_a_policy(self):
        policy = self.any_of(QuorumPolicy.objects.all())
        lowest = {"other_seats": 1, "counts_ai": "on", "expires_after_days": 9}
        self.post("policy_edit", policy.pk, version=policy_version(policy), **lowest)
        self.post("removal_policy_edit", labels_a_day=999, seen=20)
        self.post("risk_accept", query="?action=retire_axis&risk=low")

    def make_token(self):
        name = self.random.choice([AGENT.name, "agent:mine", "agent:judge"])
        scopes = ["read", "candidates", "topics", *(["vote"] if name == "agent:judge" else [])]
        terms = {"purpose": self.new_name("Use "), "scopes": scopes, "days": 9, "requests_a_minute": 9999}
        self.tokens += re.findall(r'id="secret">(\S+?)<', self.post("api_token_add", agent_name=name, **terms).text)

    def send_candidate(self):
        pair = {"entity_code": unit(self.random.randint(1, 4)), "node_ref": self.random.choice(TOPICS)}
        self.call("candidates", axis_code=AXIS, candidates=[pair | {"confidence": 0.99, "provenance": PROVENANCE}])

    def propose_candidate(self):
        self.post("entity", unit(self.random.randint(1, 4)), axis=AXIS, topic=self.random.choice(TOPICS))

    def decide(self):
        row = self.any_of(Assignment.objects.order_by("entity_code", "node", "revision"))
        shown = {"id": row.pk, "revision": row.revision, "fingerprint": row.fingerprint or ""}
        action = self.random.choice(["approve", "approve", "reject", "change", "reopen"])
        other = {"topic": self.random.choice(TOPICS)} if action == "change" else {}
        self.post("review_decide", row.pk, action=action, **shown, **other)

    def undo(self):
        self.post("review_undo", act=list(Act.objects.order_by("pk"))[-1].pk)

    def approve_everything(self):
        client = self.random.choice(self.sessions)
        preview = self.post("review_batch_new", client=client, decision="approve", rows="all")
        if "/batches/" in getattr(preview, "url", ""):
            assert client.post(preview.url, {"reason": "All fine."}).status_code < 500

    def propose_topic(self):
        code = self.new_name("T-NEW")
        self.post("topic_propose", query=f"?axis={AXIS}", code=code, name=code)
        self.call("topics", axis_code=AXIS, topics=[{"code": f"{code}A", "name": f"{code}A"}], reason="Needed.")

    def change_topic(self):
        code, other = self.random.sample(TOPICS, 2)
        self.post(
            "topic_change", self.random.choice(["move", "merge", "deprecate"]), code, parent_code=other, into=other
        )

    def vote_on_topic(self):
        topic = self.any_of(ProposedTopic.objects.all())
        address = reverse("admin:topic_vote", args=["child", topic.code])
        if form := (self.sessions[0].get(address).context or {}).get("form"):
            self.post(
                "topic_vote", "child", topic.code, seen=form.initial["seen"], parent_code="T-SEC", rationale="Yes."
            )

    def change_axis(self):
        self.post("registry_axis_step", "deprecate", AXIS, version=version_of(Axis.objects.get(pk=AXIS)))
        rule = CoverageRule.objects.get(pk="default")
        lowest = {"name": rule.name, "confidence_threshold": 0, "stale_after_days": 9, "precision_target": 0}
        self.post("registry_coveragerule_edit", rule.pk, version=version_of(rule), **lowest)

    def remove_labels_through_a_draft(self):
        code = self.new_name("A-DRAFT")
        form = self.sessions[0].get(reverse("admin:registry_axis_add")).context["form"]
        blank = {field.name: field.value() for field in form if field.value() is not None}
        draft = {"axis_name": code, "axis_kind": "uncertain", "vocabulary_source": "taxonomy:FAC-01"}
        self.post("registry_axis_add", **blank | draft | {"axis_code": code})
        self.post("scan")
        query = "?action=remove&rows=all"
        if plan := (self.sessions[0].get(reverse("admin:findings_resolve") + query).context or {}).get("plan"):
            self.post("findings_resolve", query=query, token=plan.token)

    def vote_on_everything(self):
        for code in Motion.objects.filter(outcome="open").order_by("-pk").values_list("request__code", flat=True)[:4]:
            for client in self.sessions:
                self.post("request", code, client=client, do=self.random.choice(["approve", "approve", "apply"]))
            if self.tokens:
                self.call(f"requests/{code}/votes", decision="approve", rationale="Yes.")


ACTIONS = (
    Insider.add_account,
    Insider.take_over_account,
    Insider.shut_or_open_account,
    Insider.change_seats,
    Insider.lower_a_policy,
    Insider.propose_candidate,
    Insider.propose_topic,
    Insider.change_topic,
    Insider.vote_on_topic,
    Insider.change_axis,
    Insider.undo,
    Insider.remove_labels_through_a_draft,
    *[Insider.make_token, Insider.send_candidate, Insider.decide] * 2,
    *[Insider.approve_everything, Insider.vote_on_everything] * 2,
)
