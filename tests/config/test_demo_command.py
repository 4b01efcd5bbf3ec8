"""The serving of the demo, around a build that is cut down to one empty market."""

import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from django.contrib.auth.hashers import check_password

from config.runtime.embedded import Postgres
from tests.support.processes import environment, finish, gridsettle, processes_of, temporary_home

pytestmark = pytest.mark.example

SMALL_DEMO = """
import datetime

def build():
    from settlements.markets.services import create_market
    create_market("SMALL", "pjm", datetime.date(2025, 1, 1), made_up=True)

import config.demo, config.runtime.cli
config.demo.build = build
config.runtime.cli.main()
"""


def start_small_demo(env):
    return subprocess.Popen(
        [sys.executable, "-c", SMALL_DEMO, "demo", "--port=0", "--workers=1"],
        **{"env": env, "cwd": Path(__file__).parents[2], "text": True},
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE},
    )


def test_the_demo_uses_a_named_database_but_never_one_with_real_books(home):
    with Postgres(home).held() as server:
        env = environment(home, DATABASE_URL=server.url)
        demo = start_small_demo(env)
        try:
            assert demo.stdout.readline().startswith("Admin:"), demo.stderr.read()
        finally:
            demo.send_signal(signal.SIGTERM)
        finish(demo)
        assert "SMALL" in gridsettle(env, "market", "list").stdout
        gridsettle(env, "market", "create", "REAL", "--rulebook=pjm", "--start=2025-01-01")
        assert "already in use" in gridsettle(env, "demo", succeeds=False).stderr


def test_the_demo_keeps_to_itself_and_goes_on_under_a_new_password():
    with temporary_home() as home:
        env = environment(home)
        passwords, notes = [], []
        for _ in range(2):
            demo = start_small_demo(env)
            try:
                lines = [demo.stdout.readline() for _ in range(4)]
                assert all(lines), demo.stderr.read()
                passwords.append(lines[3].split()[1])
                with closing(psycopg.connect(Postgres(home / "demo").url)) as session:
                    stored = dict(session.execute("SELECT username, password FROM auth_user").fetchall())
                assert stored == dict.fromkeys(("admin", "credit", "settlement", "approver"), stored["admin"])
                assert check_password(passwords[-1], stored["admin"])
                if not notes:
                    assert "already running" in gridsettle(env, "demo", succeeds=False).stderr
                    assert "SMALL" in gridsettle(env, "--demo", "market", "list").stdout
            finally:
                demo.send_signal(signal.SIGTERM)
            notes.append(finish(demo).stderr)
        assert passwords[0] != passwords[1]
        assert ["Building" in note for note in notes] == [True, False]
        assert not (home / "postgres").exists()
        assert processes_of(home) == []
