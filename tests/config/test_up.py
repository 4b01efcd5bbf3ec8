import signal
import socket
from contextlib import contextmanager

import psutil
import pytest

from config.runtime import supervisor
from config.runtime.embedded import Postgres, Valkey
from tests.support.cluster import QUICK, request
from tests.support.processes import environment, eventually, finish, gridsettle, processes_of, start


@contextmanager
def up(home):
    """The running command, and what it printed: {"Admin": ..., "Password": ...}."""
    command = start(environment(home, **QUICK), "up", "--port=0", "--workers=1")
    try:
        lines = [command.stdout.readline() for _ in range(4)]
        assert all(lines), command.stderr.read()
        yield command, dict(line.replace(":", "", 1).split() for line in lines)
    finally:
        command.kill()
        command.wait()


def test_up_serves_shares_its_servers_mends_itself_and_stops_everything(home):
    env = environment(home)
    with up(home) as (command, printed):
        site = printed["Admin"].removesuffix("/admin/")
        port = int(site.rpartition(":")[2])
        assert request(f"{site}/healthz")[0] == 200
        assert len(printed["Password"]) == 20
        family = psutil.Process(command.pid).children(recursive=True)
        listening = {
            tuple(socket.laddr)
            for process in family
            if process.is_running() and process.name() != "postgres"
            for socket in process.net_connections("inet")
        }
        assert listening == {("127.0.0.1", port)}

        database = Postgres(home).pid
        gridsettle(env, "market", "create", "M", "--rulebook=pjm", "--start=2025-01-01")
        assert "closed through 2025-01-03" in gridsettle(env, "run", "--through=2025-01-03").stderr
        assert Postgres(home).pid == database

        broker = Valkey(home).pid
        psutil.Process(broker).kill()
        beat = processes_of(home, "beat")[0]
        beat.kill()
        eventually(lambda: set(processes_of(home, "beat")) - {beat})
        eventually(lambda: Valkey(home).pid != broker and set(supervisor.probe(port).values()) == {"ok"})

        command.send_signal(signal.SIGTERM)
        assert finish(command).stderr.endswith("Stopped.\n")
        assert processes_of(home) == []


def test_killing_up_takes_its_services_with_it(home):
    command = start(environment(home), "up", "--port=0")
    eventually(lambda: processes_of(home, "beat"))
    command.kill()
    command.communicate()
    eventually(lambda: not processes_of(home), "the end of every service and server")


@pytest.mark.slow
def test_a_taken_port_is_said_before_anything_starts(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        failed = gridsettle(environment(tmp_path / "home"), "up", f"--port={port}", succeeds=False)
    assert failed.stderr == f"gridsettle: Port {port} is already in use. Choose another with --port.\n"
    assert not (tmp_path / "home").exists()
