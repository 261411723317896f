"""The entry point, and what the package declares."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

from governance import __version__
from tests.support.needs import ROOT


def console(*arguments):
    return subprocess.run([sys.executable, "manage.py", *arguments], cwd=ROOT, text=True, capture_output=True).stdout


def normalised(name):
    return re.sub(r"[-_.]+", "-", name).lower()


def test_the_version_is_the_consoles():
    assert console("--version") == f"axis-console {__version__}\n"


def test_the_bare_command_lists_the_consoles_commands_first_with_what_they_do():
    text = console()
    assert re.search(r"(?m)^  serve +Runs the production server", text)
    assert text.index("upgrade_host") < text.index("dbshell")


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {normalised(re.match(r"[\w.-]+", line)[0]) for line in project["dependencies"]}
    imported = set()
    for path in [*ROOT.glob("config/**/*.py"), *ROOT.glob("governance/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    outside = imported - sys.stdlib_module_names - {"config", "governance"}
    assert {name for name in outside if not declared & set(map(normalised, providers[name]))} == set()
