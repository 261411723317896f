"""Walks every route as every role, and anonymously, by GET and by POST."""

import pytest
from django.contrib.auth.models import User

from governance.core import sql
from tests.site.routes import routes
from tests.support.factories import person

pytestmark = pytest.mark.host("demo")

DECIDERS, ADMINS = {"reviewer", "president"}, {"admin"}
PROPOSERS, READERS = DECIDERS | ADMINS, DECIDERS | ADMINS | {"auditor"}
SIGNED_IN = READERS | {"nobody"}
OWN_ACCOUNT = "account password_change second_factor second_factor_setup second_factor_remove"
DECIDERS_FORMS = "findings_put_back findings_resolve review_batch sample_new topic_vote"
PROPOSERS_FORMS = "topic_import topic_propose"
ADMINS_FORMS = """axis_start removal_policy_edit risk_accept
    api_token_add explorer_source_withdraw identity_alias_add identity_alias_end person_add
    person_password policy_edit registry_axis_add registry_axis_edit registry_coveragerule_add
    registry_coveragerule_edit seat_end seat_give topic_change"""


def by_route(*groups):
    return {name: roles for roles, names in groups for name in names.split()}


FORMS = by_route(
    (SIGNED_IN, OWN_ACCOUNT), (DECIDERS, DECIDERS_FORMS), (PROPOSERS, PROPOSERS_FORMS), (ADMINS, ADMINS_FORMS)
)
# Any other page under /admin/ is for READERS to get, and takes no post.
ONLY_POSTED = by_route(
    (READERS, "jobs_job_cancel"),
    (DECIDERS, "review_batch_new review_decide review_undo topic_sort"),
    (PROPOSERS, "review_note import_errors scan"),
    (ADMINS, "api_token_revoke axis_preview person_change"),
)
MAY_POST = (
    FORMS
    | ONLY_POSTED
    | by_route(
        (READERS, "audit_event_export audit_export audit_ledger export_assignments export_labels export_training"),
        (DECIDERS, "quarantine review review_assignment_changelist review_sheet review_undo_request sample"),
        (PROPOSERS, "entity import request requests"),
        (ADMINS, "enrichment explorer_settings explorer_sources import_entities registry_axis_step"),
    )
)
# Not governed data: a candidate's lease, a session's messages, and the index of topics, which is a cache.
FLEETING = ("review_lease", "django_session", "topic_place", "topic_words", "topic_totals", "topic_index_state")
SIGN_IN = {"login", "logout"}
PUBLIC = {"api-root", "healthz", "openapi-json", "openapi-view", "set_language"}
# An empty form may be refused for what it lacks, but not for who sent it.
REACHED = {200, 302, 400, 404, 409}


def contents(*ignored):
    """A digest of every table in the database."""
    tables = sql.column(
        "SELECT format('%%I.%%I', schemaname, tablename) FROM pg_tables"
        " WHERE schemaname NOT IN ('pg_catalog', 'information_schema') AND tablename <> ALL (%s)",
        [[*FLEETING, *ignored]],
    )
    parts = (f"SELECT '{table}' AS name, sum(hashtext(t::text)) AS digest FROM {table} t" for table in tables)
    return {row["name"]: row["digest"] for row in sql.rows(" UNION ALL ".join(parts))}


@pytest.mark.parametrize("role", [*sorted(SIGNED_IN), "anonymous"])
def test_each_role_reaches_exactly_its_own_pages_and_no_get_changes_anything(db, client, client_for, role):
    person("nobody")
    paths = {name: path for name, path in routes().items() if name not in SIGN_IN}
    if role != "anonymous":
        client = client_for(User.objects.get(username=role))

    def walk(method, allowed):
        wrong = {}
        for name, path in paths.items():
            reply = getattr(client, method)(path)
            if reply.streaming:
                b"".join(reply.streaming_content)
            if not path.startswith("/admin/"):
                right = reply.status_code < 500 and (reply.status_code >= 400 or name in PUBLIC)
            elif role == "anonymous":
                right = reply.status_code == 302 and reply.url.startswith("/admin/login/")
            elif role in allowed(name):
                someone_elses = name == "review_batch" and role != "reviewer"
                right = reply.status_code in ({200, 302} if method == "get" and not someone_elses else REACHED)
            else:
                right = reply.status_code in {403, 405}
            wrong |= {} if right else {name: reply.status_code}
        assert not wrong

    before = contents()
    walk("get", lambda name: set() if name in ONLY_POSTED else FORMS.get(name, READERS))
    assert contents() == before

    own = ("accounts_preference", "audit_ledgercheck", "jobs_job", "django_tasks_database_dbtaskresult")
    before = contents(*own)
    walk("post", lambda name: MAY_POST.get(name, set()))
    assert role in PROPOSERS or contents(*own) == before
