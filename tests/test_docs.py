"""The manual agrees with the code."""

import re

from django.core.management import get_commands, load_command_class

from tests.support.needs import ROOT

PAGES = {path: path.read_text("utf-8") for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
COMMANDS = {name: app for name, app in get_commands().items() if app.startswith("governance.")}
READS_A_VARIABLE = re.compile(r"""\b(?:env(?:\.\w+)?\(|environ(?:\.get\(|\[)|getenv\()\s*"([A-Z_]+)["]""")


def prose(text):
    return re.sub(r"(?ms)^```.*?^```", "", text)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", prose(PAGES[page]))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    path, _, anchor = link.partition("#")
    target = (page.parent / path).resolve() if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def first_column(name):
    cells = re.findall(r"(?m)^\| (.+?) \|", PAGES[ROOT / "docs" / name])
    return set(re.findall(r"`(\w+)`", " ".join(cells)))


def test_every_relative_link_resolves():
    links = [(page, link) for page, text in PAGES.items() for link in re.findall(r"\]\((?!\w+:)(\S+?)\)", prose(text))]
    assert links
    assert [f"{page.name}: {link}" for page, link in links if not resolves(page, link)] == []


def test_every_command_is_listed():
    assert first_column("commands.md") == set(COMMANDS)


def test_every_option_that_an_example_gives_exists():
    examples = re.findall(r"axis-console ([a-z_]+)([^`#\n]*)", "\n".join(PAGES.values()))
    assert examples
    for name, rest in examples:
        usage = load_command_class(get_commands()[name], name).create_parser("", name).format_help()
        assert set(re.findall(r"--[\w-]+", rest)) <= set(re.findall(r"--[\w-]+", usage)), name + rest


def test_every_environment_variable_is_listed():
    sources = [path.read_text("utf-8") for folder in ("config", "governance") for path in (ROOT / folder).rglob("*.py")]
    read = set(READS_A_VARIABLE.findall("\n".join(sources))) - {"DJANGO_SETTINGS_MODULE", "LC_ALL"}
    assert first_column("settings.md") == read
