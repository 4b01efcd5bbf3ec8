"""The site, as a gunicorn application."""

import logging
from typing import Any
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger


class SharedLogger(Logger):
    """Sends gunicorn's own lines through the project's formatter."""

    def setup(self, cfg: Any) -> None:
        self.loglevel = logging.getLogger().level
        self.error_log.propagate = True


class WebServer(BaseApplication):
    """`options` are gunicorn's settings. `lane_threads` is 0.1.0's count, of which it ran three pools."""

    def __init__(self, lane_threads: int | None = None, **options: Any) -> None:
        self.options = options | ({"threads": 3 * lane_threads} if lane_threads else {})
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        from config.wsgi import application

        return application


def Lanes(application: WSGIApplication, threads: int) -> WSGIApplication:
    """0.1.0's thread pools are gone, since a write no longer waits long. This returns `application`."""
    return application
