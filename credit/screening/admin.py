"""A day's page shows the limit, what has used it, and the latest rejections."""

from typing import Any

from django.db.models import Count, Sum
from django.http import HttpRequest
from django.utils.http import urlencode

from credit.screening.api import room_of
from credit.screening.models import Submission, Usage
from credit.screening.rules.bids import KINDS
from settlements.kernel.money import dollars
from settlements.web import display
from settlements.web.admin import ResourceAdmin, button

_SHOWN = 10


def _money(amount: Any) -> str:
    return display.number(display.money(amount))


class UsageAdmin(ResourceAdmin):
    model = Usage
    row_template = "screening/usage.html"

    def row_context(self, request: HttpRequest, row: Usage) -> dict[str, Any]:
        context, day = super().row_context(request, row), row.operating_day
        own = row.counter_party.dam_submissions.filter(operating_day=day)
        standing = own.filter(status=Submission.Status.ACCEPTED).values_list("participant__code", "kind")
        groups = standing.annotate(Count("pk"), Sum("counted")).order_by("participant__code", "kind")
        uses = [
            [qse, KINDS[kind].label, display.number(f"{n:,}"), _money(used)] for qse, kind, n, used in groups
        ]
        rejections = [
            [
                display.link(display.admin_url(Submission, one.pk), one.reference),
                _money(one.exposure),
                one.reason,
            ]
            for one in own.filter(status=Submission.Status.REJECTED).order_by("-pk")[:_SHOWN]
        ]
        tables = [
            ("What uses it", ["QSE", "Kind", "Submissions", "Exposure"], uses),
            ("Latest rejections", ["Reference", "Exposure", "Reason"], rejections),
        ]
        context["tables"] = [(title, display.table(heads, rows)) for title, heads, rows in tables if rows]
        query = urlencode({"counter_party": row.counter_party.code, "operating_day": str(day)})
        context["actions_detail"].append(
            button("Its submissions", f"{display.admin_url(Submission)}?{query}")
        )
        if room := room_of(row):
            left, elsewhere = room.left(day), room.elsewhere(day)
            headline = f"{dollars(left)} is left of a DAM limit of {dollars(room.limit)}."
            if left < 0:
                headline = (
                    f"The DAM limit has fallen to {dollars(room.limit)}, {dollars(-left)} less than is "
                    "used. Accepted submissions stand, and none that adds exposure will be accepted."
                )
            others = f" Other days ahead use {dollars(elsewhere)} of it." if elsewhere else ""
            context["headline"] = headline + others
        return context
