"""An app for test workers, whose process kills itself right after a chosen part of a close has run.

A kill point is a file in the home. The process that removes it dies, so each one kills exactly once.
"""

import os
import signal
from contextlib import suppress
from pathlib import Path

from django.apps import AppConfig
from django.conf import settings


def kill_point(home, market, day, step_id, action):
    """`action` is `run`, or for a sharded step `compute` or `post`."""
    return Path(home) / f"kill-{market.code}-{day}-{step_id}-{action}"


def _fatal(step_id, action, function):
    def run(day, *arguments):
        result = function(day, *arguments)
        with suppress(FileNotFoundError):
            kill_point(settings.HOME, day.market, day.date, step_id, action).unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    return run


class KillPoints(AppConfig):
    name = "tests.faults"

    def ready(self):
        from settlements.jobs.plan import DECLARED, configured_plan

        configured_plan()
        for step in DECLARED.values():
            for action in {"run", "compute", "post"} & vars(step).keys():
                vars(step)[action] = _fatal(step.id, action, vars(step)[action])
