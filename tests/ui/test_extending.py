"""The admin's own extension points."""

import importlib

import pytest
from allauth.account.models import EmailAddress
from django.apps import AppConfig, apps
from django.contrib.admin import ModelAdmin, TabularInline, action, site
from django.contrib.auth.models import Group, Permission
from django.contrib.contenttypes.management import create_contenttypes
from django.contrib.contenttypes.models import ContentType
from django.contrib.sessions.models import Session
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.urls import clear_url_caches
from playwright.sync_api import expect

import config.urls
from governance.core.backend import base as backend
from governance.host.models import Node
from governance.review.admin import AssignmentAdmin
from governance.review.models import Assignment, Batch
from tests.support import factories
from tests.ui.notebook.models import Memo, Shelf, Shortcut

LIST = "/admin/review/assignments/"


class MemoAdmin(ModelAdmin):
    list_display = ("title", "shelf", "due", "done")
    list_filter = ("done",)
    search_fields = ("title",)
    autocomplete_fields = ("shelf",)
    actions = ("finish",)

    @action(permissions=["change"])
    def finish(self, request, queryset):
        queryset.update(done=True)


class Memos(TabularInline):
    model = Memo
    extra = 1


@pytest.fixture
def register(db):
    """Installs the notebook app. `register(Model, ...)` is `admin.site.register`, followed by a restart."""

    def restart():
        apps.clear_cache()
        backend._own_tables.cache_clear()
        importlib.reload(config.urls)
        clear_url_caches()

    def register_and_restart(*args, **options):
        site.register(*args, **options)
        restart()

    registry = dict(site._registry)
    app = apps.app_configs["notebook"] = AppConfig.create("tests.ui.notebook")
    app.apps = apps
    app.import_models()
    restart()
    with connection.schema_editor() as editor:
        editor.create_model(Shelf)
        editor.create_model(Memo)
    create_contenttypes(app, verbosity=0)
    yield register_and_restart
    site._registry = registry
    del apps.app_configs["notebook"]
    restart()


def test_a_plain_admin_adds_changes_acts_and_deletes_in_the_browser(register, visit, admin):
    register(Shelf, search_fields=["name"], ordering=["name"], inlines=[Memos])
    register(Memo, MemoAdmin)
    Shelf.objects.create(name="Glossaries")
    page = visit(admin)
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Memos").click()
    page.get_by_role("link", name="Add memo").click()
    page.get_by_label("Title").fill("Rename the topic")
    page.locator(".select2-selection").click()
    page.keyboard.type("glos")
    page.get_by_role("option", name="Glossaries").click()
    page.get_by_role("link", name="Today").click()
    page.get_by_role("button", name="Save", exact=True).click()

    page.get_by_label("Select this object for an action").check()
    page.get_by_label("Action:").select_option("finish")
    with page.expect_navigation():
        page.get_by_role("button", name="Go").click()
    assert list(Memo.objects.filter(due__isnull=False).values_list("shelf__name", "done")) == [("Glossaries", True)]

    page.get_by_role("link", name="Rename the topic").click()
    with page.expect_popup() as opened:
        page.get_by_title("Add another shelf").click()
    opened.value.get_by_label("Name").fill("Drafts")
    opened.value.get_by_label("Name").press("Enter")
    expect(page.locator(".select2-selection")).to_contain_text("Drafts")
    page.get_by_role("button", name="Save and continue editing").click()
    page.get_by_role("link", name="History").click()
    expect(page.get_by_role("row").last).to_contain_text("Changed Shelf")
    page.go_back()
    page.get_by_role("link", name="Delete", exact=True).click()
    page.get_by_role("button", name="Yes, I’m sure").click()
    expect(page.get_by_role("status")).to_contain_text("was deleted")
    page.get_by_role("link", name="Notebook").click()
    expect(page.get_by_role("main").get_by_role("link", name="Shelves").first).to_be_visible()
    assert not Memo.objects.exists()


def test_admins_may_use_a_plain_admin_and_others_need_its_permission(register, client, client_for, admin, auditor):
    register(Shelf)
    shelves, nobody = "/admin/notebook/shelf/", factories.person("nobody")
    assert client_for(admin).post(f"{shelves}add/", {"name": "Drafts"}).status_code == 302
    assert client.get(shelves).url.startswith("/admin/login/")
    assert client_for(auditor).get(shelves).status_code == 403
    assert shelves not in client_for(auditor).get("/admin/").text

    view = Permission.objects.create(codename="view_shelf", content_type=ContentType.objects.get_for_model(Shelf))
    Group.objects.get(name="auditor").permissions.add(view)
    nobody.user_permissions.add(view)
    assert "Drafts" in client_for(auditor).get(shelves).text
    assert shelves in client_for(auditor).get("/admin/").text
    assert client_for(auditor).post(f"{shelves}add/", {"name": "More"}).status_code == 403
    assert client_for(nobody).get(shelves).status_code == 403
    assert Shelf.objects.count() == 1


def test_a_plain_admin_is_no_way_around_the_rules(register, client_for, admin):
    class Eager(ModelAdmin):
        actions = ("wipe",)

        def has_change_permission(self, request, obj=None):
            return True

        def wipe(self, request, queryset):
            queryset.update(**{self.wiped: ""})

    assert not site.is_registered(Group)
    assert not site.is_registered(EmailAddress)
    with pytest.raises(ImproperlyConfigured, match="holds credentials"):
        register(Session)
    admin.is_superuser = True
    admin.save()
    client = client_for(admin)
    factories.candidate()
    for model, field in ((Group, "name"), (Node, "name"), (Shortcut, "created_by")):
        register(model, Eager, wiped=field)
        address, row = f"/admin/{model._meta.app_label}/{model._meta.model_name}/", model.objects.earliest("pk")
        assert client.get(address).status_code == client.get(f"{address}{row.pk}/change/").status_code == 200
        for tail in ("add/", f"{row.pk}/change/", f"{row.pk}/delete/"):
            assert client.post(address + tail, {"post": "yes"}).status_code == 403
        refused = client.post(address, {"action": "wipe", "index": 0, "_selected_action": row.pk})
        assert "only through the console" in refused.text
        assert getattr(model.objects.get(pk=row.pk), field) == getattr(row, field) != ""


def test_decisions_are_admin_actions_and_a_subclass_adds_another(register, client_for, reviewer, auditor):
    class Extended(AssignmentAdmin):
        actions = (*AssignmentAdmin.actions, "reject_unscored")

        @action(description="Reject the unscored…")
        def reject_unscored(self, request, queryset):
            return self.preview(request, "reject", queryset.filter(confidence=None))

    site.unregister(Assignment)
    register(Assignment, Extended)
    scored, unscored = factories.candidate(1), factories.candidate(2, confidence=None)
    client = client_for(reviewer)
    assert "Reject the unscored…" in client.get(LIST).text

    def previewed(query="", **form):
        reply = client.post(LIST + query, form)
        batch = Batch.objects.latest("created_at")
        assert reply.url == f"/admin/review/batches/{batch.pk}/{query}"
        return batch.decision, batch.ids

    assert previewed(action="approve", _selected_action=scored.pk) == ("approve", [scored.pk])
    assert previewed("?confidence_min=0.5", action="reject", select_across=1) == ("reject", [scored.pk])
    assert previewed(action="reject_unscored", select_across=1) == ("reject", [unscored.pk])
    for query, form, said in (
        ("", {"action": "approve"}, "Tick some rows first"),
        ("", {"action": "approve", "_selected_action": "7x"}, "not rows of this list"),
        ("", {"action": "delete_selected", "select_across": 1}, "Choose one of this list"),
        ("?confidence_min=x", {"action": "approve", "select_across": 1}, "is not valid"),
    ):
        assert said in client.post(LIST + query, form, follow=True).text
    assert client_for(auditor).post(LIST, {"action": "reject_unscored", "select_across": 1}).status_code == 403
    assert Batch.objects.count() == 3
    assert set(Assignment.objects.values_list("zone", "status")) == {("candidate", "active")}


def test_history_is_at_the_admins_usual_address(db, client_for, auditor):
    row = factories.candidate()
    client = client_for(auditor)
    for page, text in ((f"{LIST}{row.pk}/", row.created_by), ("/admin/axes/AX-TOPIC/", "History: axis")):
        assert text in client.get(f"{page}history/").text
        assert client.post(f"{page}history/").status_code == 405
    assert client.get(f"{LIST}nothing/history/").status_code == 404
