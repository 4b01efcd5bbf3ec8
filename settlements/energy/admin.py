"""A computed statement's page shows its amounts by interval, each a link to its explanation."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from settlements.billing.models import Statement
from settlements.energy.models import ComputedStatement
from settlements.energy.rules.engine import title_of
from settlements.energy.rules.periods import Period, periods_in
from settlements.energy.rules.stored import unpack_amounts
from settlements.energy.services.comparing import run_before
from settlements.kernel.money import from_cents
from settlements.web import display
from settlements.web.admin import ResourceAdmin, button


class StatementAdmin(ResourceAdmin):
    model = Statement
    row_template = "energy/statement.html"

    def row_context(self, request: HttpRequest, row: Statement) -> dict[str, Any]:
        context = super().row_context(request, row)
        if computed := ComputedStatement.objects.filter(statement=row).first():
            context |= {"amounts": _tables(computed), "inlines": []}  # the summary has the lines
            if run_before(computed.run):
                context["actions_detail"].append(
                    button("Compare with an earlier run", _url(computed, "compare"))
                )
        return context


class ComputedStatementAdmin(ResourceAdmin):
    model = ComputedStatement
    row_template = "energy/statement.html"

    def row_context(self, request: HttpRequest, row: ComputedStatement) -> dict[str, Any]:
        return super().row_context(request, row) | {"amounts": _tables(row)}


def _tables(computed: ComputedStatement) -> list[tuple[str, str]]:
    amounts, address = unpack_amounts(computed.layout, bytes(computed.values)), _url(computed, "explain")

    def cell(name: str, cents: int, when: Period) -> str:
        query = urlencode({"charge_type": name, **{key: one for key, one in when._asdict().items() if one}})
        return display.number(display.link(f"{address}?{query}", display.money(from_cents(cents))))

    whole_day = Period(None, None, False)
    summary = [[name, title_of(name), cell(name, own.sum(), whole_day)] for name, own in amounts.items()]
    summary.append(["Total", "", display.number(display.money(computed.statement.amount))])
    tables = [("Summary", display.table(["Charge type", "What it is", "Amount"], summary))]
    for count in sorted({len(own) for own in amounts.values()} - {1}):
        names = [name for name, own in amounts.items() if len(own) == count]
        periods = periods_in(computed.run.operating_day, count)
        rows = [
            [str(when).capitalize(), *(cell(name, amounts[name][n], when) for name in names)]
            for n, when in enumerate(periods)
        ]
        tables.append(
            ("By interval" if periods[0].interval else "By hour", display.table(["", *names], rows))
        )
    return list(tables)


def _url(computed: ComputedStatement, action: str) -> str:
    return reverse(f"admin:energy_computedstatement_do_{action}", args=[computed.pk])
