"""Small tools for processes that must not outlive the command that started them."""

import fcntl
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


def python(module: str, *arguments: str) -> list[str]:
    """The command that runs one of our modules. `-P` keeps a user's own `config.py` out of the way."""
    root = str(Path(__file__).resolve().parents[2])
    start = (
        f"import runpy, sys; {root!r} in sys.path or sys.path.insert(0, {root!r}); "
        f"runpy.run_module({module!r}, run_name='__main__')"
    )
    return [sys.executable, "-P", "-c", start, *arguments]


@contextmanager
def if_killed(command: list[str]) -> Iterator[None]:
    """Have `command` run if this process dies inside the block, as it does on SIGKILL."""
    watcher = subprocess.Popen(
        ["/bin/sh", "-c", 'read -r _ || exec "$@"', "gridsettle-watcher", *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        yield
    finally:
        watcher.communicate(b"\n")


def wait_until(condition: Callable[[], object], seconds: float) -> bool:
    deadline, pause = time.monotonic() + seconds, 0.005
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(pause)
        pause = min(pause * 1.3, 0.25)
    return True


def lock_file(path: Path) -> IO[str]:
    """A file to `flock`. The kernel drops the lock when its last holder ends, so it is never stale."""
    return open(path, "a+", opener=lambda name, flags: os.open(name, flags, 0o600))


def try_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
