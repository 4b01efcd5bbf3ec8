"""In the admin, a write that looks like a mistake is undone, and done only if its author sends it again."""

import hashlib
from typing import Any

from django.db import transaction

from settlements.access.callers import Caller
from settlements.access.models import Via
from settlements.kernel.unlikely import collecting_doubts
from settlements.web.actions import Action

ANSWER = "confirmation"  # the form's hidden field


class Unconfirmed(Exception):
    def __init__(self, warnings: list[str]) -> None:
        self.warnings = warnings
        # Tied to the warnings, so that a second mistake made while correcting the first is asked about too.
        self.token = hashlib.sha256("\n".join(warnings).encode()).hexdigest()


def run_once_confirmed(action: Action, caller: Caller, pk: Any, values: Any, confirmation: str) -> Any:
    if action.reads or action.takes_files:  # an upload has its dry run, and its warnings
        return action.run(caller, Via.ADMIN, pk, values)
    with transaction.atomic(), collecting_doubts() as doubts:
        result = action.run(caller, Via.ADMIN, pk, values)
        if doubts.warnings and (question := Unconfirmed(doubts.warnings)).token != confirmation:
            raise question
    return result
