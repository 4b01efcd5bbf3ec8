"""The Compose file's own commands, health checks and settings, run as plain processes."""

import json
import re
import secrets
import signal
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import yaml

from config.runtime import supervisor
from config.runtime.embedded import Postgres, Valkey
from tests.support.cluster import QUICK, request
from tests.support.processes import environment, eventually, finish, gridsettle, start, temporary_home

DOCKER = Path(__file__).parents[2] / "docker"
COMPOSE = yaml.safe_load((DOCKER / "compose.yaml").read_text())["services"]
OURS = {name: service for name, service in COMPOSE.items() if service["image"] == "gridsettle"}
FILLED_IN = {
    "SECRET_KEY": secrets.token_urlsafe(50),
    "ALLOWED_HOSTS": "books.example.com",
    "POSTGRES_PASSWORD": "unused",
    "APP_DATABASE_PASSWORD": "it's unused",
    "REDIS_PASSWORD": "unused",
}


def production(home, **more):
    settings = {
        name: re.sub(r"\$\{(\w+).*?\}", lambda found: FILLED_IN.get(found[1], ""), value)
        for name, value in OURS["web"]["environment"].items()
    }
    servers = {"DATABASE_URL": Postgres(home).url, "REDIS_URL": Valkey(home).url}
    return environment(home, **settings | servers | QUICK | more)


def on_loopback(command, port):
    program, *words = command[command[0] == "CMD" :]
    assert program == "gridsettle"
    return [{"0.0.0.0": "127.0.0.1", "8000": str(port)}.get(word, word) for word in words]


def test_no_secret_has_a_default_and_every_service_has_a_health_check():
    for secret, rule in re.findall(r"\$\{(\w*(?:KEY|PASSWORD))(..)", (DOCKER / "compose.yaml").read_text()):
        assert rule == ":?"
        assert f"\n{secret}=\n" in (DOCKER / ".env.example").read_text()
    assert [name for name, service in COMPOSE.items() if "healthcheck" not in service] == ["migrate"]


@pytest.mark.slow
def test_production_settings_are_clean_and_need_their_secrets(tmp_path):
    env = production(tmp_path)
    assert "no issues (0 silenced)" in gridsettle(env, "check", "--deploy", "--fail-level=WARNING").stdout
    refused = gridsettle(env | {"SECRET_KEY": "", "REDIS_URL": ""}, "web", succeeds=False)
    assert "need SECRET_KEY, REDIS_URL" in refused.stderr


def as_the_application(server):
    """Run what Compose mounts into PostgreSQL's container. Returns the address with Compose's own user."""
    (script,) = [
        volume for volume in COMPOSE["postgres"]["volumes"] if "/docker-entrypoint-initdb.d/" in volume
    ]
    given = {name: FILLED_IN[name] for name in COMPOSE["postgres"]["environment"] if name in FILLED_IN}
    psql = [server.programs / "psql", "--no-psqlrc", server.url, "--file", DOCKER / script.partition(":")[0]]
    for _ in range(2):
        subprocess.run(psql, env=given, check=True, capture_output=True)
    user = urlsplit(OURS["web"]["environment"]["DATABASE_URL"].partition("$")[0] + "@host").username
    return server.url.replace("user=postgres", f"user={user}")


def test_the_application_is_no_superuser_on_an_upgraded_volume_or_a_new_one(home, tmp_path):
    assert "POSTGRES_PASSWORD" not in json.dumps(OURS)
    with Postgres(home).held() as upgraded, temporary_home() as other, Postgres(other).held() as new:
        env = environment(home, DATABASE_URL=as_the_application(upgraded))
        with psycopg.connect(env["DATABASE_URL"]) as session:
            others = """
                SELECT relname FROM pg_class
                WHERE relnamespace = 'public'::regnamespace AND relowner <> current_user::regrole
                UNION SELECT proname FROM pg_proc
                WHERE pronamespace = 'public'::regnamespace AND proowner <> current_user::regrole
            """
            assert session.execute(others).fetchall() == []
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                session.execute("CREATE ROLE another")
        gridsettle(env, "market", "create", "M", "--rulebook=pjm", "--start=2025-01-01")
        gridsettle(env, "backup", tmp_path / "books.dump")

        env = environment(other, DATABASE_URL=as_the_application(new))
        gridsettle(env, "check")  # which makes the tables
        assert "M: the books are in order" in gridsettle(env, "restore", tmp_path / "books.dump").stdout


def test_the_services_serve_report_their_health_and_end_on_sigterm(home):
    env, port, log = production(home), supervisor.free_port(0), home / "log"
    site = f"http://127.0.0.1:{port}"
    proxied = {"Host": "books.example.com", "X-Forwarded-Proto": "https"}
    with Postgres(home).held(), Valkey(home).held(), log.open("a") as output:
        gridsettle(env, *on_loopback(OURS["migrate"]["command"], port))
        running = {
            name: supervisor.Service(*on_loopback(service["command"], port), env=env, output=output)
            for name, service in OURS.items()
            if name != "migrate"
        }
        checks = {name: on_loopback(OURS[name]["healthcheck"]["test"], port) for name in running}
        try:
            eventually(lambda: set(supervisor.probe(port).values()) == {"ok"}, "health")
            for check in [start(env, *words) for words in checks.values()]:
                finish(check)
            assert request(f"{site}/admin/login/", headers=proxied)[0] == 200
            assert request(f"{site}/static/web/web.css", headers=proxied)[0] == 200
            assert request(f"{site}/metrics", headers=proxied)[0] == 401
            assert (
                request(f"{site}/admin/login/", headers=proxied | {"X-Request-ID": "mine"})[2]["X-Request-ID"]
                == "mine"
            )

            # Stopped, not dead: only their silence gives them away.
            frozen = [running["worker-auctions"].process, running["beat"].process]
            for process in frozen:
                process.send_signal(signal.SIGSTOP)
            broken = {"auctions": "no worker", "beat": "not ticking"}
            eventually(lambda: {k: v for k, v in supervisor.probe(port).items() if v != "ok"} == broken)
            assert request(f"{site}/healthz")[0] == 503
            assert request(f"{site}/healthz?only=database")[0] == 200
            assert "no worker" in gridsettle(env, *checks["worker-auctions"], succeeds=False).stdout
            for process in frozen:
                process.send_signal(signal.SIGCONT)
            eventually(lambda: request(f"{site}/healthz")[0] == 200, "recovery")

            for service in running.values():
                service.process.terminate()
            assert {name: service.process.wait(60) for name, service in running.items()} == dict.fromkeys(
                running, 0
            )
        finally:
            supervisor.stop(list(running.values()))
    lines = [json.loads(line) for line in log.read_text().splitlines()]
    assert [line["path"] for line in lines if line.get("request_id") == "mine"] == ["/admin/login/"]
