"""The page of an operator's statement lists its differences from ours, each with the next step."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.http import urlencode

from settlements.access.callers import caller_of
from settlements.disputes.models import DisputeType, OperatorStatement
from settlements.disputes.shadow.comparing import ALL, WHOLE_DAY, Comparison, Line
from settlements.disputes.shadow.drafting import draft_dispute
from settlements.energy.rules.periods import Period
from settlements.kernel.errors import UserError
from settlements.kernel.money import ZERO, total
from settlements.web import display
from settlements.web.actions import Action
from settlements.web.admin import ResourceAdmin, button
from settlements.web.site import site

MOST_SHOWN = 500


class OperatorStatementAdmin(ResourceAdmin):
    model = OperatorStatement
    row_template = "disputes/operator_statement.html"

    def row_context(self, request: HttpRequest, row: OperatorStatement) -> dict[str, Any]:
        comparison = Comparison(row)
        differences, summary = comparison.differences, []
        for name in dict.fromkeys(line.charge_type for line in comparison.lines):
            own = comparison.select(name)
            counted = [line for line in own if line.difference is not None]
            ours = total(line.ours or ZERO for line in counted) if counted else None
            gap = total(line.difference or ZERO for line in counted) if counted else None
            found = " ".join(
                dict.fromkeys(
                    f"{line.status.capitalize()}. {line.note}" for line in own if line.difference != 0
                )
            )
            amounts = map(_money, (total(line.operator or ZERO for line in own), ours, gap))
            summary.append(
                [name, *amounts, found or "Agrees.", _dispute(row, name, WHOLE_DAY) if gap else ""]
            )
        sides = ["Operator", "Ours", "Difference"]
        tables = [("By charge type", display.table(["Charge type", *sides, "Finding", ""], summary))]
        if differences:
            title = "Differences, largest first" + f" (the first {MOST_SHOWN})" * (
                len(differences) > MOST_SHOWN
            )
            rows = [_cells(row, line) for line in differences[:MOST_SHOWN]]
            tables.append((title, display.table(["Charge type", "Period", *sides, ""], rows)))
        return super().row_context(request, row) | {"verdict": comparison.verdict, "tables": tables}

    def action_view(self, request: HttpRequest, action: Action, pk: int | None = None) -> HttpResponseBase:
        """A draft is shown with the buttons that take it further."""
        if action.name == "draft" and "charge_type" in request.GET:
            row, asked = action.find(caller_of(request), pk), request.GET
            with suppress(UserError, ValueError):  # the plain form then says what is wrong
                hour, interval = (int(asked[key]) if asked.get(key) else None for key in Period._fields[:2])
                when = Period(hour, interval, asked.get("repeated_hour", "").lower() in ("true", "on"))
                return self._draft_page(request, row, asked["charge_type"], when)
        return super().action_view(request, action, pk)

    def _draft_page(self, request: HttpRequest, row: OperatorStatement, name: str, when: Period) -> Any:
        draft = draft_dispute(row, name, when)
        filing = self.resource.actions["dispute"]
        filled = {key: one for key, one in draft.shown().items() if key in filing.inputs}
        buttons = [button("Download the evidence", _url(row, "evidence", name, when))]
        if caller_of(request).has(filing.roles):
            buttons.append(button("Review and file", _url(row, "dispute", name, when, filled)))
        shown = draft.shown() | {"type": DisputeType(draft.particulars["type"]).label}
        facts = [(display.words(key), display.show(one)) for key, one in shown.items() if one]
        context = {"opts": self.opts, "original": row, "facts": facts, "actions_detail": buttons}
        return site.page(request, "web/row.html", "Draft of a dispute", **context)


def _money(amount: Any) -> str:
    return "" if amount is None else display.number(display.money(amount))


def _cells(row: OperatorStatement, line: Line) -> list[str]:
    name, when = line.charge_type, line.period
    gap = display.number(display.link(_url(row, "explain", name, when), display.money(line.difference)))
    return [
        name,
        str(when).capitalize(),
        _money(line.operator),
        _money(line.ours),
        gap,
        _dispute(row, name, when),
    ]


def _dispute(row: OperatorStatement, name: str, when: Period) -> str:
    applies = name != ALL and row.status == row.Standing.CURRENT
    return display.link(_url(row, "draft", name, when), "Draft a dispute") if applies else ""


def _url(row: OperatorStatement, action: str, name: str, when: Period, more: Any = ()) -> str:
    query = dict(more) | {"charge_type": name} | {key: one for key, one in when._asdict().items() if one}
    return f"{reverse(f'admin:disputes_operatorstatement_do_{action}', args=[row.pk])}?{urlencode(query)}"
