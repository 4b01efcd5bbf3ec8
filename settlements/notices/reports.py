import json
from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.db.models.functions import Abs, Sign

from settlements.files import columns as c
from settlements.files.reporting import SELF, Request, report
from settlements.web.adapters import api_path


@report(
    "events",
    columns=["id", c.Date("date"), "type", "counter_party", "reference", "subject", "data", "link"],
    scope=SELF,
    date="only the events of that business date; default: all",
)
def events(request: Request) -> Iterator[tuple[Any, ...]]:
    """What has happened, in the feed's order. An event that is still to be numbered has no id."""
    rows = request.market.events.order_by(Sign("pk").desc(), Abs("pk"))
    if request.counter_party:
        rows = rows.filter(Q(counter_party=request.counter_party) | Q(public=True))
    if request.date:
        rows = rows.filter(date=request.date)
    shown = ("date", "type", "counter_party__code", "reference", "subject")
    for pk, *facts, data, label, record in rows.values_list("pk", *shown, "data", "record_type", "record_id"):
        yield pk if pk > 0 else None, *facts, json.dumps(data), api_path(label, record)
