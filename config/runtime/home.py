"""The folder that holds the embedded servers' data, the local secret key and the demo."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from settlements.kernel.errors import UserError


def current() -> Path:
    chosen = os.environ.get("GRIDSETTLE_HOME") or platformdirs.user_data_dir("gridsettle", appauthor=False)
    return Path(os.path.realpath(os.path.expanduser(chosen)))


def prepare(home: Path) -> Path:
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        (home / "run").mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise UserError(f"Cannot keep data in {home}: {cause}. Set GRIDSETTLE_HOME to a folder.") from error
    return home


def secret_key(home: Path) -> str:
    """A random key, made on first use."""
    path = home / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=prepare(home)) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with suppress(FileExistsError):  # of several processes, the first to link wins
                os.link(draft.name, path)
    return path.read_text()


def enter_demo() -> None:
    """Point this process and its children at the demo's own home, and away from the user's mail server."""
    os.environ["GRIDSETTLE_HOME"] = str(current() / "demo")
    os.environ.pop("EMAIL_URL", None)
