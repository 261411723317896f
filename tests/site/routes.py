"""Every route that the project serves, each with arguments that name something in the demo."""

from django.apps import apps
from django.contrib.auth.models import User
from django.urls import get_resolver, reverse

from governance.api.services import tokens
from governance.jobs import services as jobs
from governance.jobs.jobs import CleanUp
from governance.review.models import Assignment
from governance.review.services import batches
from governance.review.services.samples import draw
from governance.topics.drafts import Draft
from governance.topics.services.payloads import with_lists


def first(label, field="pk", **conditions):
    return apps.get_model(label).objects.filter(**conditions).order_by("pk").values_list(field, flat=True)[0]


def arguments():
    """By route name. A row's page of a list needs no entry: it gets that list's first row."""
    reviewer, admin, auditor = (User.objects.get(username=name) for name in ("reviewer", "admin", "auditor"))
    waiting = Assignment.objects.filter(zone="candidate", status="active").latest("queue_rank")
    tokens.issue(actor=admin, agent_name="agent:keywords", purpose="Tagging", scopes=["read"])
    sample = draw(actor=reviewer, query="confidence_min=0.7", size=55)
    job = jobs.start(actor=admin, kind=CleanUp)
    jobs.cancel(actor=admin, job_id=job.pk)
    request, event = (
        first("council.Motion", "request__code", outcome="open"),
        first("audit.Event", action="assignment.approve"),
    )
    return {
        "api_token_revoke": [first("api.Token")],
        "audit_event": [event],
        "audit_event_export": [event],
        "cast_vote": [request],
        "document": ["DIEU-7"],
        "entity": [first("host.Birth", "entity_code", collection_name="information_unit")],
        "explore_at": ["AX-PXT/"],
        "explorer_source_withdraw": [first("explorer.AllowedSource")],
        "get_assignment": [waiting.pk],
        "get_entity": [waiting.entity_code],
        "get_topic": ["TOP-BACKUP"],
        "withdraw_candidate": [waiting.pk],
        "withdraw_request": [request],
        "get_axis": ["AX-TOPIC"],
        "get_request": [request],
        "history": ["review.assignment", first("review.Assignment", zone="approved")],
        "identity_alias_end": [first("identity.Alias")],
        "jobs_job_cancel": [job.pk],
        "jobs_job_file": [job.pk],
        "label_origin": [first("host.Label", assigned_by="axis_promote")],
        "list_nodes": ["AX-TOPIC"],
        "openid_connect_callback": ["sso"],
        "openid_connect_login": ["sso"],
        "person_change": [auditor.pk],
        "person_password": [auditor.pk],
        "picker": ["proposer"],
        "policy_edit": ["high"],
        "registry_axis_change": ["AX-TOPIC"],
        "registry_axis_edit": ["AX-TOPIC"],
        "registry_axis_step": ["deprecate", "AX-TOPIC"],
        "registry_coveragerule_edit": ["default"],
        "request": [request],
        "review_assignment_change": [waiting.pk],
        "review_batch": [batches.preview(actor=reviewer, decision="approve", ids=[waiting.pk]).pk],
        "review_decide": [waiting.pk],
        "review_topics": [waiting.pk],
        "review_undo_request": [first("audit.Event", "request_code", action="assignment.approve")],
        "sample": [sample.pk],
        "seat_end": [first("council.Seat")],
        "supply_nodes": ["AX-TOPIC"],
        "topic": ["TOP-BACKUP"],
        "topic_change": ["merge", "TOP-BACKUP"],
        "topic_list": [with_lists({}, nodes=[Draft(f"N-{n}", "Name").as_json() for n in range(201)])["list"], "nodes"],
        "topic_sort": ["TOP-ONCALL"],
        "topic_vote": ["child", "TOP-ONCALL"],
    }


def routes():
    """Paths by route name. A new route with arguments fails here until `arguments` knows it."""
    known, found = arguments(), {}
    for namespace, pattern in _patterns(get_resolver().url_patterns):
        name, args = pattern.name, []
        if pattern.pattern.converters:
            args = known[name] if name in known else [first(".".join(name.split("_")[:2]))]
        found[name] = reverse(f"{namespace}:{name}" if namespace else name, args=args)
    found["coverage_entities"] += "?axis=AX-TOPIC&collection=information_unit&level=atom&cover=covered"
    return found


def _patterns(patterns, namespace=None):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            yield from _patterns(pattern.url_patterns, pattern.namespace or namespace)
        elif pattern.name:
            yield namespace, pattern
