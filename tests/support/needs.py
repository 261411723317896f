"""What some tests need beyond Python. Without it they skip, except in CI, where they fail."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def need(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return present


def shared(path):
    need((SHARED / path).exists(), f"../shared/{path}")
    return SHARED / path


def program(name):
    return need(shutil.which(name) or shutil.which(name, path="/usr/sbin"), f"{name} on PATH")
