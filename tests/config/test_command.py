import signal
import socket

import pytest
from django.core.exceptions import ImproperlyConfigured

from config.runtime import schema
from config.settings import servers
from settlements.kernel.errors import UserError
from tests.support.processes import environment, gridsettle, processes_of, start


@pytest.mark.slow
def test_help_and_typing_mistakes_start_no_server(tmp_path):
    env = environment(tmp_path / "home")
    (tmp_path / "config.py").write_text("raise RuntimeError('a file of the user')")
    assert "run --through DATE" in gridsettle(env, "--help", cwd=tmp_path).stdout
    assert "Did you mean check?" in gridsettle(env, "chek", succeeds=False, cwd=tmp_path).stderr
    assert "'soon' is not a date" in gridsettle(env, "run", "--through=soon", succeeds=False).stderr
    assert "no demo yet" in gridsettle(env, "--demo", "check", succeeds=False).stderr
    assert not (tmp_path / "home").exists()


@pytest.mark.slow
def test_a_home_that_is_a_file_gets_one_message(tmp_path):
    (tmp_path / "home").touch()
    (line,) = gridsettle(environment(tmp_path / "home"), "check", succeeds=False).stderr.splitlines()
    assert "it is a file" in line


@pytest.mark.slow
def test_an_unreachable_database_gets_one_message_without_its_password(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgres://me:hunter2@127.0.0.1:{deaf.getsockname()[1]}/books"
        failed = gridsettle(environment(tmp_path, DATABASE_URL=url), "check", succeeds=False)
    assert failed.stderr == (
        "gridsettle: Cannot use the PostgreSQL database books at 127.0.0.1: Connection refused.\n"
    )


def test_an_unreachable_broker_gets_one_message_without_its_password(home):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        env = environment(home, REDIS_URL=f"redis://:hunter2@127.0.0.1:{deaf.getsockname()[1]}/0")
        (line,) = gridsettle(env, "up", "--port=0", succeeds=False).stderr.splitlines()
    assert "Cannot use the Redis server" in line
    assert "hunter2" not in line
    assert processes_of(home) == []


@pytest.mark.parametrize(
    "url", ["sqlite:///books.db", "books", "postgres://host:port/books", "postgres://host"]
)
def test_a_database_url_must_name_a_postgresql_database(url, tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="DATABASE_URL must name"):
        servers.database(tmp_path)


@pytest.mark.parametrize("url", ["postgres://me@%2Frun%2FPg/books", "postgresql://me@/books?host=/run/Pg"])
def test_a_database_url_may_name_a_socket(url, tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", url)
    assert servers.database(tmp_path)["HOST"] == "/run/Pg"


@pytest.mark.parametrize("url", ["amqp://host", "localhost:6379", "redis://host:port"])
def test_a_redis_url_must_name_a_redis_server(url, tmp_path, monkeypatch):
    monkeypatch.setenv("REDIS_URL", url)
    with pytest.raises(ImproperlyConfigured, match="REDIS_URL must name"):
        servers.broker(tmp_path)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("GRIDSETTLE_JOB_STALL_SECONDS", "5m"),
        ("GRIDSETTLE_HEARTBEAT_SECONDS", "0"),
        ("GRIDSETTLE_LOGIN_ATTEMPTS", "five"),
        ("DJANGO_SETTINGS_MODULE", "config.settings.prod"),
    ],
)
@pytest.mark.slow
def test_a_mistaken_variable_is_named(name, value, tmp_path):
    (line,) = gridsettle(environment(tmp_path, **{name: value}), "check", succeeds=False).stderr.splitlines()
    assert name in line
    assert repr(value) in line


def test_a_closed_pipe_is_quiet(home):
    command = start(environment(home), "check")
    command.stdout.close()
    assert command.stderr.read() == ""
    assert command.wait() == 128 + signal.SIGPIPE
    assert processes_of(home) == []


def test_a_database_from_a_later_release_is_left_alone(monkeypatch):
    monkeypatch.setattr(schema, "applied", lambda: schema.shipped() | {("markets", "9999_future")})
    with pytest.raises(UserError, match=r"another release.*markets\.9999_future"):
        schema.require_current()


def test_production_migrates_only_when_told(monkeypatch, settings):
    settings.AUTO_MIGRATE = False
    monkeypatch.setattr(schema, "applied", lambda: schema.shipped() - {("jobs", "0001_initial")})
    with pytest.raises(UserError, match="gridsettle migrate"):
        schema.require_current()
