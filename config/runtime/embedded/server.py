"""A server that the commands on one home share: the first one in starts it and the last one out stops it.

Three file locks in `HOME/run` hold all the state, so a crash or a reboot leaves none to repair. `gate` is
held while starting or stopping, `users` by every command that needs the server, and `alive` by the server's
own processes, which inherit it.
"""

import fcntl
import hashlib
import os
import re
import shutil
import signal
import subprocess
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any, ClassVar, Self

from config.runtime import home as homes
from config.runtime.processes import if_killed, lock_file, python, try_lock, wait_until
from settlements.kernel.errors import UserError

# A socket's whole path must fit in 104 bytes, and pass through URLs and option lists unquoted.
_FIT_FOR_SOCKETS = re.compile(r"[A-Za-z0-9_./-]{1,85}")
_START_SECONDS = 600  # recovery after a crash can be long
_STOP_SECONDS = 120
_LOG_BYTES = 10_000_000


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise UserError(
            f"The {name} package is not installed. Install it, or set DATABASE_URL and REDIS_URL."
        )
    return Path(spec.origin).parent


class Server(ABC):
    name: ClassVar[str]
    variable: ClassVar[str]  # the environment variable that names an outside server instead

    def __init__(self, home: Path) -> None:
        self.home = home
        self.data = home / self.name
        self.log = home / "run" / f"{self.name}.log"
        self.sockets = self.data
        if not _FIT_FOR_SOCKETS.fullmatch(str(self.data)):
            digest = hashlib.sha256(os.fsencode(self.data)).hexdigest()[:16]
            self.sockets = Path(f"/tmp/gridsettle-{os.geteuid()}-{digest}")
        self._child: subprocess.Popen[bytes] | None = None

    @property
    @abstractmethod
    def url(self) -> str: ...

    @abstractmethod
    def prepare(self, gate: IO[str]) -> None:
        """Make the data folder fit to start on. No process of the server is running."""

    @abstractmethod
    def command(self) -> list[str]: ...

    @abstractmethod
    def is_ready(self) -> bool: ...

    def account(self) -> dict[str, Any]:
        """Arguments to `Popen` that choose the server's user."""
        return {}

    @contextmanager
    def held(self) -> Iterator[Self]:
        homes.prepare(self.home)
        with if_killed(python("config.runtime.embedded", self.name, str(self.home))):
            try:
                with self._lock("users") as users:
                    with self._gate():
                        fcntl.flock(users, fcntl.LOCK_SH)
                    self.start()
                    yield self
            finally:
                self.stop_if_unused()

    def start(self) -> None:
        """Return once the server answers, starting it if nobody has."""
        with self._gate() as gate:
            # Processes that are alive but do not answer are recovering, or are the remains of a crash.
            self._wait(lambda: not self.is_running() or self.is_ready())
            if self.is_running():
                return
            self._reap()
            self.prepare(gate)
            self._make_socket_folder()
            child = self._spawn()
            self._wait(lambda: child.poll() is not None or self.is_ready())
            if child.poll() is not None:
                raise self.failure("did not start")

    def stop_if_unused(self) -> None:
        if not self.log.parent.exists():
            return
        with self._gate(), self._lock("users") as users:
            if try_lock(users):
                self._stop()

    def is_running(self) -> bool:
        with self._lock("alive") as alive:
            return not try_lock(alive)

    @property
    def pid(self) -> int | None:
        with self._lock("alive") as alive:
            alive.seek(0)
            text = alive.read()
        return int(text) if text.isdigit() else None

    def failure(self, what: str) -> UserError:
        lines = self.log.read_text(errors="replace").strip().splitlines() if self.log.exists() else []
        causes = [line for line in lines[-5:] if re.search("FATAL|PANIC|error|Failed", line)] or lines
        cause = f" It said: {causes[-1].strip()}" if causes else ""
        return UserError(f"The embedded {self.name} server {what}; see {self.log}.{cause}")

    def open_log(self) -> IO[str]:
        if self.log.exists() and self.log.stat().st_size > _LOG_BYTES:
            self.log.replace(self.log.with_suffix(".log.old"))
        return lock_file(self.log)

    def _spawn(self) -> subprocess.Popen[bytes]:
        with self._lock("alive") as alive, self.open_log() as log:
            fcntl.flock(alive, fcntl.LOCK_EX)
            alive.truncate(0)
            # The shell notes its id and then becomes the server, so no moment leaves a server without one.
            self._child = subprocess.Popen(
                ["/bin/sh", "-c", 'printf $$ >&0 && exec "$@"', self.name, *self.command()],
                stdin=alive,
                stdout=log,
                stderr=log,
                cwd=self.data,
                env={"PATH": os.defpath, "LC_ALL": "C"},
                pass_fds=[alive.fileno()],
                start_new_session=True,  # Ctrl-C is for the command, which may not be the last user
                **self.account(),
            )
        return self._child

    def _stop(self) -> None:
        # For both servers SIGINT is a quick and clean shutdown.
        for signum in (signal.SIGINT, signal.SIGKILL):
            if self.is_running() and (pid := self.pid):
                with suppress(ProcessLookupError):
                    os.kill(pid, signum)
            if wait_until(lambda: not self.is_running(), _STOP_SECONDS):
                break
        self._reap()
        if self.sockets != self.data:
            shutil.rmtree(self.sockets, ignore_errors=True)

    def _reap(self) -> None:
        if self._child:
            self._child.wait()
            self._child = None

    def _make_socket_folder(self) -> None:
        if self.sockets == self.data:
            return
        owner = self.data.stat()
        self.sockets.mkdir(mode=0o700, exist_ok=True)
        if self.sockets.is_symlink() or self.sockets.stat().st_uid not in (os.geteuid(), owner.st_uid):
            raise UserError(f"{self.sockets} belongs to someone else. Remove it and try again.")
        os.chown(self.sockets, owner.st_uid, -1)
        self.sockets.chmod(0o700)

    def _wait(self, condition: Callable[[], bool]) -> None:
        if not wait_until(condition, _START_SECONDS):
            raise self.failure("does not answer")

    def _lock(self, purpose: str) -> IO[str]:
        return lock_file(self.home / "run" / f"{self.name}.{purpose}")

    @contextmanager
    def _gate(self) -> Iterator[IO[str]]:
        with self._lock("gate") as gate:
            fcntl.flock(gate, fcntl.LOCK_EX)
            yield gate
