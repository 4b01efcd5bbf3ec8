"""Real workers and a real web server, on the benchmark's database."""

import os
import threading
from contextlib import contextmanager, suppress

import psutil
from django.db import connection

from config.runtime.processes import wait_until
from config.runtime.supervisor import Service, free_port, probe, stop
from settlements.jobs.models import Heartbeat
from settlements.jobs.services.heartbeats import served_queues


@contextmanager
def whole_service(broker_url):
    """The web server, beat and a worker, each with its default options. Yields the site's address."""
    env, port = os.environ | {"REDIS_URL": broker_url}, free_port(0)
    started = [Service(*words, env=env) for words in (["web", f"--port={port}"], ["worker"], ["beat"])]
    try:
        assert wait_until(lambda: set(probe(port).values()) == {"ok"}, 120), probe(port)
        connection.cursor().execute("CHECKPOINT")
        yield f"http://127.0.0.1:{port}"
    finally:
        stop(started)


@contextmanager
def workers(count, broker_url):
    """Real workers, each one process. Yields their memory, sampled ten times a second."""
    env = os.environ | {"REDIS_URL": broker_url}
    started = [Service("worker", "--concurrency=1", f"--name=bench-{n}", env=env) for n in range(count)]
    samples, done = [], threading.Event()

    def sample():
        processes = [psutil.Process(service.process.pid) for service in started]
        processes += [child for process in processes for child in process.children(recursive=True)]
        while not done.wait(0.1):
            with suppress(psutil.Error):
                samples.append(max(process.memory_info().rss for process in processes))

    try:
        assert wait_until(lambda: Heartbeat.objects.count() == count and bool(served_queues()), 120)
        connection.cursor().execute("CHECKPOINT")
        threading.Thread(target=sample, daemon=True).start()
        yield samples
    finally:
        done.set()
        stop(started)
