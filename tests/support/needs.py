"""What some tests need beyond the repository and its Python packages."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def shared(path):
    """Other people's data, which the repository cannot hold. Without it the test skips, in CI too."""
    if not (SHARED / path).exists():
        pytest.skip(f"needs ../shared/{path}")
    return SHARED / path


def program(name):
    """Without the program the test skips, except in CI, where it fails."""
    if found := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
        return found
    if os.environ.get("CI"):
        pytest.fail(f"needs {name} on PATH")
    pytest.skip(f"needs {name} on PATH")
