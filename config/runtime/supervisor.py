"""Web, workers and beat as child processes: started together, restarted if they die, stopped together."""

import errno
import http.client
import json
import logging
import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from typing import IO, NoReturn

from django.conf import settings
from django.db import connection

from config.runtime import embedded
from config.runtime.processes import if_killed, python, wait_until
from settlements.jobs.models import Heartbeat
from settlements.jobs.registry import DAILY, QUEUES
from settlements.kernel.errors import UserError

log = logging.getLogger(__name__)
LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000
_START_SECONDS = 300
_GRACE_SECONDS = 5  # a job that is cut short leaves nothing half done, and runs again
_RESTART_SECONDS = 2


class Service:
    """One `gridsettle` command, in a process group of its own."""

    def __init__(self, *words: str, env: dict[str, str], output: IO[str] | None = None) -> None:
        self.words, self.env, self.output = words, env, output
        self._watch = ExitStack()
        self.start()

    def __str__(self) -> str:
        return " ".join(self.words)

    def start(self) -> None:
        self.process = subprocess.Popen(
            python("config", *self.words),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,  # logs go to standard error
            stderr=self.output,
            env=self.env,
            start_new_session=True,
        )
        self._watch.enter_context(if_killed(["/bin/sh", "-c", f"kill -s KILL -- -{self.process.pid}"]))

    @property
    def ended(self) -> bool:
        return self.process.poll() is not None

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self._watch.close()

    def restart(self) -> None:
        self.kill()
        self.start()


def stop(services: Sequence[Service]) -> None:
    try:
        for service in services:
            service.process.terminate()
        wait_until(lambda: all(service.ended for service in services), _GRACE_SECONDS)
    finally:
        for service in services:
            service.kill()


def free_port(port: int, host: str = LOOPBACK) -> int:
    """`port` if nothing listens there, or any free port for 0."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port), family=family) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise UserError(f"Port {port} is already in use. Choose another with --port.") from error
        raise UserError(f"Cannot listen on {host} port {port}: {error.strerror}.") from error


def probe(port: int) -> dict[str, str]:
    """What /healthz says of each part, or that the web server is silent."""
    try:
        with closing(http.client.HTTPConnection(LOOPBACK, port, timeout=20)) as client:
            client.request("GET", "/healthz")
            return dict(json.load(client.getresponse())["checks"])
    except (OSError, http.client.HTTPException, ValueError, KeyError):
        return {"web": "no answer"}


def serve(port: int, workers: int, on_ready: Callable[[], None]) -> NoReturn:
    """Run everything until a signal ends the command."""
    name = f"up-{port}"
    own_heartbeats = Heartbeat.objects.filter(
        name__startswith=f"{name}-", name__endswith=socket.gethostname()
    )
    own_heartbeats.delete()  # left by a run that was killed
    connection.close()
    # The children are handed this command's servers, so it alone starts and stops them.
    env = {**os.environ, **{server.variable: server.url for server in embedded.needed(settings.HOME)}}
    services: list[Service] = []
    try:
        services.append(Service("web", f"--port={port}", env=env))
        for queue in QUEUES:
            size = f"--concurrency={workers if queue == DAILY else 1}"
            words = f"--queues={queue}", "--exact", size, f"--name={name}-{queue}"
            services.append(Service("worker", *words, env=env))
        services.append(Service("beat", f"--name={name}-beat", env=env))
        _wait_until_healthy(services, port)
        on_ready()
        _supervise(services)
    finally:
        stop(services)
        with suppress(Exception):  # they expire anyway, but until then a `run` would wait for them
            own_heartbeats.delete()


def _wait_until_healthy(services: Sequence[Service], port: int) -> None:
    def failing() -> list[str]:
        for service in services:
            if service.ended:
                raise UserError(f"`{service}` exited during start-up, so everything was stopped.")
        return [f"{part}: {state}" for part, state in probe(port).items() if state not in ("ok", "stalled")]

    if not wait_until(lambda: not failing(), _START_SECONDS):
        raise UserError(f"The services did not come up ({'; '.join(failing())}).")


def _supervise(services: Sequence[Service]) -> NoReturn:
    servers = embedded.needed(settings.HOME)
    while True:
        time.sleep(_RESTART_SECONDS)
        for server in servers:
            if not server.is_running():
                log.warning("The embedded %s server stopped; starting it again.", server.name)
                server.start()
        for service in services:
            if service.ended:
                log.warning("`%s` ended with status %s; starting it again.", service, service.process.poll())
                service.restart()
