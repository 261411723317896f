"""The demo's generated passwords, kept beside its database so that every run prints the same ones."""

import json
import os
import secrets
from collections.abc import Iterable
from pathlib import Path


def passwords(folder: Path, names: Iterable[str]) -> dict[str, str]:
    path = folder / "demo_logins.json"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".draft")
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
            json.dump({name: "-".join(secrets.token_hex(3) for _ in range(3)) for name in names}, file)
        draft.replace(path)
    return dict(json.loads(path.read_text()))
