"""Separate threads for probes, reads and writes, so that none of them can keep another from being served.

A write waits while its market closes a day. In one shared pool, a few of those would hold every thread.
"""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from config.monitoring.health import is_probe


class Lanes:
    """A WSGI application. The server's own threads only wait here, and so hold no database connection."""

    def __init__(self, application: WSGIApplication, threads: int) -> None:
        self.application = application
        self.probes, self.reads, self.writes = (ThreadPoolExecutor(threads) for _ in range(3))

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if is_probe(environ["PATH_INFO"]):
            lane = self.probes
        else:
            lane = self.reads if environ["REQUEST_METHOD"] in ("GET", "HEAD") else self.writes
        return lane.submit(self._answer, environ, start_response).result()

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        """Closed here, since Django then tidies the connection of the thread that closes it."""
        response = self.application(environ, start_response)
        try:
            return list(response)
        finally:
            if hasattr(response, "close"):
                response.close()
