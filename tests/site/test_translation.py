"""The Vietnamese catalogue, and the console as a Vietnamese reader sees it."""

import gettext
import io
import re
import shutil
import subprocess
import sys
import zipfile
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.contrib.humanize.templatetags.humanize import intcomma, naturaltime
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.html import escape

from governance.host.models import Node
from governance.review.models import Assignment
from governance.ui.content import score
from tests.support import needs
from tests.support.factories import candidate

MO = "governance/locale/vi/LC_MESSAGES/django.mo"
PO = MO.removesuffix("mo") + "po"
PLACEHOLDER = re.compile(r"%\(\w+\)\w|%[d%]|\{\w+\}|</?\w+>|`[^`]+`|--[a-z][a-z-]+")


def run(program, *args, cwd=needs.ROOT):
    return subprocess.run([needs.program(program), *args], cwd=cwd, check=True, capture_output=True)


def messages(compiled):
    """By msgid, or by (msgid, 0) for a plural."""
    return {key: text for key, text in gettext.GNUTranslations(io.BytesIO(compiled))._catalog.items() if key}


def shipped():
    return messages((needs.ROOT / MO).read_bytes())


def test_every_string_in_the_code_is_translated(tmp_path):
    needs.program("xgettext")
    for folder in ("config", "governance", "templates"):
        shutil.copytree(needs.ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(needs.ROOT / "manage.py", tmp_path)
    (tmp_path / ".venv").symlink_to(sys.prefix)
    extraction = run("make", "-f", needs.ROOT / "Makefile", "-o", ".venv/.runtime", "messages", cwd=tmp_path)

    # For one, a msgid used both with and without a plural stays English in the singular.
    assert b"warning" not in extraction.stderr
    assert run("msgattrib", "--untranslated", tmp_path / PO).stdout.decode() == ""
    assert run("msgattrib", "--only-fuzzy", tmp_path / PO).stdout.decode() == ""
    assert messages((tmp_path / MO).read_bytes()) == shipped()


def test_the_compiled_catalogue_matches_its_source():
    assert messages(run("msgfmt", "--check-format", "-o", "-", PO).stdout) == shipped()


def test_translations_keep_placeholders_markup_commands_and_flags():
    def changed(key, text):
        plural = isinstance(key, tuple)
        english, vietnamese = (set(PLACEHOLDER.findall(each)) for each in (key[0] if plural else key, text))
        # An English singular may leave its number out.
        return not english <= vietnamese if plural else english != vietnamese

    assert len(shipped()) > 2000
    assert {key: text for key, text in shipped().items() if changed(key, text)} == {}


def test_the_wheel_holds_the_compiled_catalogue(tmp_path):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert messages(archive.read(MO)) == shipped()


def test_numbers_and_durations_are_written_the_vietnamese_way():
    with translation.override("vi"):
        assert (intcomma(1234567), score(0.85)) == ("1.234.567", "0,85")
        assert naturaltime(timezone.now() - timedelta(days=9, hours=1)).replace("\xa0", " ") == "1 tuần, 2 ngày trước"


def test_the_switch_keeps_the_page_and_a_key_still_decides(reviewer, visit):
    row = candidate()
    page = visit(reviewer, "/admin/review/?confidence_min=0.5")

    page.get_by_role("button", name="Tiếng Việt").click()
    page.get_by_role("button", name="Đăng xuất").wait_for()
    page.wait_for_load_state()
    assert page.locator("html").get_attribute("lang") == "vi"
    assert page.url.endswith("/admin/review/?confidence_min=0.5")

    page.keyboard.press("a")
    page.get_by_text("Đã duyệt “").first.wait_for()
    assert Assignment.objects.get(pk=row.pk).zone == "approved"

    page.get_by_role("button", name="English").click()
    page.get_by_role("button", name="Sign out").wait_for()
    assert page.locator("html").get_attribute("lang") == "en"


@pytest.mark.host("demo")
@pytest.mark.parametrize(("language", "column"), [("vi", "name"), ("en", "name_en")])
def test_topic_names_follow_the_language(db, client_for, language, column):
    client = client_for(User.objects.get(username="auditor"))
    topic = Node.objects.get(code="TOP-BACKUP")
    assert topic.name != topic.name_en

    page = client.get(reverse("admin:topic", args=[topic.code]), headers={"Accept-Language": language}).text

    assert f"<title>{escape(getattr(topic, column))}" in page


@pytest.mark.host("demo")
def test_numbers_that_a_browser_reads_keep_their_point(db, client_for):
    client = client_for(User.objects.get(username="admin"))
    pages = {
        reverse("admin:index"): "<rect",
        reverse("admin:quality"): "<circle",
        reverse("admin:coverage"): "<rect",
        reverse("admin:review") + "?confidence_min=0.5": 'value="0.5"',
        reverse("admin:registry_coveragerule_edit", args=["default"]): 'value="0.',
    }
    for path, expected in pages.items():
        page = client.get(path, headers={"Accept-Language": "vi"}).text
        assert '<html lang="vi">' in page
        assert expected in page, path
        assert not re.findall(r' (?:c?[xy]\d?|d|width|height|value|min|max|step|href)="[^"]*\d,\d[^"]*"', page), path
