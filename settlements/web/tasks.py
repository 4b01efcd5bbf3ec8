from typing import Any

from settlements.jobs.models import InboxEntry
from settlements.jobs.services.inbox import inbox_handler
from settlements.web import DEFERRED_ACTION


@inbox_handler(DEFERRED_ACTION)
def run_deferred_action(entry: InboxEntry) -> dict[str, Any]:
    from settlements.web.deferring import run_deferred  # the web's libraries are slow to load

    return run_deferred(entry)
