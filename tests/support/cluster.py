"""Fixtures with real processes, on servers that the tests start themselves."""

import json
import shutil
import urllib.error
import urllib.request
from contextlib import contextmanager
from unittest import mock

import psycopg
import pytest
from django.contrib.contenttypes.models import ContentType
from django.db import connection

from config.runtime import supervisor
from config.runtime.embedded import Postgres, Valkey
from tests.support.processes import (
    PATIENCE,
    environment,
    eventually,
    gridsettle,
    processes_of,
    temporary_home,
)

QUICK = {
    "GRIDSETTLE_TICK_SECONDS": 0.25,
    "GRIDSETTLE_HEARTBEAT_SECONDS": 1,
    "GRIDSETTLE_JOB_LEASE_SECONDS": 0.5,
    "GRIDSETTLE_JOB_RESEND_SECONDS": 1,
    "GRIDSETTLE_JOB_RETRY_SECONDS": 0.1,
    "GRIDSETTLE_WEB_LOCK_WAIT_SECONDS": PATIENCE,  # tests hold a close for as long as they need
}


@pytest.fixture(scope="session")
def migrated_home():
    """A home that one command has set up, for other tests to copy."""
    with temporary_home() as home:
        gridsettle(environment(home), "check")
        yield home


@contextmanager
def copy_of(template):
    with temporary_home() as home:
        shutil.copytree(template, home, dirs_exist_ok=True)
        yield home
        eventually(lambda: not processes_of(home), "the end of every process")


@pytest.fixture
def home(migrated_home):
    with copy_of(migrated_home) as home:
        yield home


@contextmanager
def django_on(server, blocker):
    """Point this process's ORM at an embedded server."""
    before = {**connection.settings_dict}
    place = {"HOST": str(server.sockets), "PORT": 5432, "NAME": "gridsettle", "USER": "postgres"}
    with blocker.unblock():
        connection.close()
        connection.settings_dict.update(place, PASSWORD="", OPTIONS={})
        ContentType.objects.clear_cache()
        try:
            yield
        finally:
            connection.close()
            connection.settings_dict.update(before)
            ContentType.objects.clear_cache()


def request(url, body=None, headers=None):
    """The status, body and headers of a GET, or of a POST of `body` as JSON."""
    data = None if body is None else json.dumps(body).encode()
    asked = urllib.request.Request(url, data, {"Content-Type": "application/json", **(headers or {})})
    try:
        answer = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(asked, timeout=PATIENCE)
    except urllib.error.HTTPError as refusal:
        answer = refusal
    with answer:
        text = answer.read().decode()
        return (
            answer.status,
            json.loads(text) if "json" in answer.headers["Content-Type"] else text,
            answer.headers,
        )


class Cluster:
    """Web, a worker and beat under production settings, against a separate PostgreSQL and broker."""

    def __init__(self, home, **variables):
        self.postgres, self.broker = Postgres(home), Valkey(home)
        self.port = supervisor.free_port(0)
        self.log = home / "services.log"
        self.running = []
        self.env = environment(
            home,
            DJANGO_SETTINGS_MODULE="config.settings.production",
            DATABASE_URL=self.postgres.url,
            REDIS_URL=self.broker.url,
            SECRET_KEY="a key for tests, long enough to pass for a real one: 0123456789",
            ALLOWED_HOSTS="127.0.0.1",
            **QUICK,
        )
        self.env |= variables

    def start(self, *words):
        self.running.append(supervisor.Service(*words, env=self.env, output=self.output))
        return self.running[-1]

    def stop(self, *some):
        supervisor.stop(some)
        self.running = [service for service in self.running if service not in some]

    @contextmanager
    def serving(self):
        with self.postgres.held(), self.broker.held(), self.log.open("a") as self.output:
            try:
                self.web = self.start("web", f"--port={self.port}")
                self.worker = self.start("worker", "--concurrency=2", "--name=first")
                self.beat = self.start("beat")
                self.wait_until_healthy()
                yield self
            finally:
                self.stop(*self.running)

    def health(self):
        return supervisor.probe(self.port)

    def wait_until_healthy(self):
        def healthy():
            assert not any(service.ended for service in self.running), self.log.read_text()
            return set(self.health().values()) == {"ok"}

        eventually(healthy, "health")

    def request(self, path, body=None, token=None, **headers):
        headers = {"X-Forwarded-Proto": "https", **headers}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        return request(f"http://127.0.0.1:{self.port}{path}", body, headers)

    def sql(self):
        return psycopg.connect(self.postgres.url)

    def log_lines(self):
        return [json.loads(line) for line in self.log.read_text().splitlines() if line.endswith("}")]


@contextmanager
def cluster_on(template, blocker, **variables):
    """The ORM reaches its database, but sends no message: what a test queues, only the tick can deliver."""
    with (
        copy_of(template) as home,
        Cluster(home, **variables).serving() as cluster,
        django_on(cluster.postgres, blocker),
        mock.patch("settlements.jobs.services.messages.dispatch"),
    ):
        yield cluster


@pytest.fixture(scope="module")
def cluster(migrated_home, django_db_blocker):
    with cluster_on(migrated_home, django_db_blocker) as cluster:
        yield cluster
