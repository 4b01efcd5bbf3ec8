"""Running the real command, as a user would."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from config.runtime.processes import python, wait_until

PATIENCE = 120  # seconds; only a failing test waits so long
OURS = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "SECRET_KEY", "ALLOWED_HOSTS", "DJANGO_SETTINGS_MODULE")


@contextmanager
def temporary_home(parent=None):
    """Not under pytest's folder, whose mode each new session resets, locking out a root's PostgreSQL."""
    home = Path(tempfile.mkdtemp(prefix="gridsettle-test-", dir=parent)).resolve()
    try:
        yield home
    finally:
        shutil.rmtree(home, ignore_errors=True)


def environment(home, **more):
    kept = {name: value for name, value in os.environ.items() if name not in OURS}
    return {**kept, "GRIDSETTLE_HOME": str(home), **{name: str(value) for name, value in more.items()}}


def start(env, *words, **options):
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(python("config", *map(str, words)), env=env, text=True, **pipes | options)


def finish(process, succeeds=True):
    try:
        out, err = process.communicate(timeout=PATIENCE)
    finally:
        process.kill()
    assert "Traceback" not in err, err
    assert (process.returncode == 0) == succeeds, f"exit {process.returncode}\n{out}\n{err}"
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def gridsettle(env, *words, succeeds=True, **options):
    return finish(start(env, *words, **options), succeeds)


def eventually(condition, what="the condition"):
    assert wait_until(condition, PATIENCE), f"{what} did not come about in {PATIENCE} s"


def processes_of(home, command=None):
    """The live processes that belong to `home`: by their environment, arguments or working folder."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            marks = [*process.cmdline(), process.cwd(), process.environ().get("GRIDSETTLE_HOME", "")]
            if command and command not in marks:
                continue
            if any(mark.startswith(str(home)) for mark in marks) and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found
