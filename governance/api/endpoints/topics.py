from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from ninja import Query, Router
from ninja.errors import HttpError
from pydantic import BaseModel, Field, StrictBool

from governance.api import limits, lists
from governance.api.auth import Bearer, Request
from governance.api.errors import Invalid, responses
from governance.api.inputs import Code, Input, Reason, Text
from governance.api.models import Scope
from governance.api.selectors import feedback
from governance.files.problems import excerpt
from governance.host.models import Node
from governance.host.selectors import entities, nodes, topic_details
from governance.topics import services
from governance.topics.selectors import vocabulary
from governance.topics.services import BadTopics, Draft

router = Router(tags=["Topics"], auth=Bearer(Scope.READ))


class Topic(Input):
    code: Code
    name: Code
    name_en: Text | None = None
    parent_code: Text | None = None
    description: Text | None = None


class TopicProposal(Input):
    axis_code: Code
    topics: list[Topic] = Field(min_length=1, max_length=limits.BATCH_ROWS)
    reason: Reason = Field(description="Why the council should add them.")
    dry_run: StrictBool = False


class TopicResult(BaseModel):
    code: str
    outcome: str = Field(description="proposed, revised, waiting, exists, differs or rejected.")
    request_code: str | None


class TopicsResult(BaseModel):
    request_code: str | None = Field(description="The request that this call filed, if any.")
    results: list[TopicResult]


@router.post("/topics", auth=Bearer(Scope.TOPICS), response=responses(TopicsResult, 400, 409, 413))
def propose_topics(request: Request, proposal: TopicProposal) -> dict[str, Any]:
    """Files one council request for the topics that are new. Sending it again files nothing."""
    try:
        report = services.propose_topics(
            actor=request.auth.agent,
            axis_code=proposal.axis_code,
            drafts=[Draft(**vars(topic), line=line) for line, topic in enumerate(proposal.topics, 1)],
            reason=proposal.reason,
            dry_run=proposal.dry_run,
        )
    except BadTopics as error:
        errors = ((f"topics[{p.line - 1}].{p.column}" if p.line else "topics", p.cause) for p in error.problems)
        raise Invalid(errors, error.total) from None
    results = [
        {"code": code, "outcome": outcome.value, "request_code": report.requests.get(code)}
        for code, outcome in report.outcomes.items()
    ]
    return {"request_code": report.request_code, "results": results}


class TopicQuery(lists.Paging):
    axis: str = Field(min_length=1)
    q: str | None = Field(
        None,
        min_length=1,
        max_length=200,
        description="Words of a code, name or synonym, whatever their case and accents. Gives one page, best first.",
    )


class TopicMeaning(BaseModel):
    code: str
    axis_code: str | None
    name: str
    name_en: str | None
    description: str | None
    synonyms: list[str] = Field(description="With its names in further languages.")
    uri: str | None = Field(description="Its identifier in the vocabulary that it came from.")
    parent_code: str | None
    status: str | None


class Example(BaseModel):
    assignment_id: UUID
    entity_code: str
    title: str | None = Field(description="Null unless the token has the scope `entities`.")
    text: str | None = Field(description=f"The first {limits.EXAMPLE_CHARACTERS} characters, under the same scope.")
    reason: str | None
    right_topic: str | None


class TopicWithExamples(TopicMeaning):
    approved_examples: list[Example] = Field(description="Candidates that a reviewer saw and approved.")
    rejected_examples: list[Example] = Field(description="Those that a reviewer saw and rejected or retracted.")


def _meanings(topics: list[Node], axis_code: str | None) -> list[dict[str, Any]]:
    details = topic_details.of(topic.code for topic in topics)
    parents = dict(Node.objects.filter(pk__in={topic.parent_id for topic in topics}).values_list("pk", "code"))
    return [
        vars(topic)
        | {"axis_code": axis_code, "synonyms": details[topic.code].other_names, "uri": details[topic.code].uri}
        | {"parent_code": parents.get(topic.parent_id) or details[topic.code].linked_parent}
        for topic in topics
    ]


def _examples(topic: Node, *, approved: bool, with_text: bool) -> list[dict[str, Any]]:
    rows = feedback.examples(topic.code, approved=approved)
    outcomes = feedback.of(rows)
    texts = entities.describe(((row.entity_collection, row.entity_code) for row in rows if with_text), with_text=True)
    examples = []
    for row in rows:
        entity = texts.get((row.entity_collection, row.entity_code))
        shown = {"title": entity and entity.title, "text": entity and entity.text[: limits.EXAMPLE_CHARACTERS]}
        examples.append(vars(outcomes[row.pk]) | shown | {"assignment_id": row.pk, "entity_code": row.entity_code})
    return examples


@router.get("/topics", response=responses(lists.Page[TopicMeaning], 409))
def list_topics(request: Request, query: Query[TopicQuery]) -> dict[str, Any]:
    """An axis's official topics in order of code, with what each means."""
    lists.refuse_unknown(request, *TopicQuery.model_fields)
    axis = vocabulary.open_axis(query.axis)
    if query.q:
        found = nodes.search(query.q, facet_code=axis.facet_code, active_only=True, limit=query.limit)
        return {"items": _meanings(found, axis.pk), "next": None}
    official = Node.objects.filter(facet__code=axis.facet_code, status="active")
    found, cursor = lists.page_of(query, official, ("code",))
    return {"items": _meanings(found, axis.pk), "next": cursor}


@router.get("/topics/{path:topic_code}", response=responses(TopicWithExamples, 404))
def get_topic(request: Request, topic_code: str) -> dict[str, Any]:
    """What a topic means, with a few examples of what reviewers approved and rejected."""
    topic = Node.objects.select_related("facet").filter(code=topic_code).first()
    if topic is None:
        raise HttpError(404, _("There is no official topic %(code)s.") % {"code": excerpt(topic_code)})
    axis, with_text = vocabulary.axis_of(topic), Scope.ENTITIES in request.auth.scopes
    return _meanings([topic], axis.pk if axis else None)[0] | {
        "approved_examples": _examples(topic, approved=True, with_text=with_text),
        "rejected_examples": _examples(topic, approved=False, with_text=with_text),
    }
