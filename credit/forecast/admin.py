"""A forecast's page: the sentence, the chart, and then the days."""

from typing import Any

from django.http import HttpRequest

from credit.forecast.models import Forecast
from credit.forecast.rules import chart
from credit.forecast.services.scenarios import Scenario
from settlements.web.admin import ResourceAdmin

MOST_CALLS = 100


class ForecastAdmin(ResourceAdmin):
    model = Forecast
    row_template = "forecast/forecast.html"

    def row_context(self, request: HttpRequest, row: Forecast) -> dict[str, Any]:
        found = row.days.select_related("counter_party").defer("terms", "explanation")
        days = list(found.order_by("date", "-call", "counter_party__code"))
        several = len({day.counter_party_id for day in days}) > 1
        return super().row_context(request, row) | {
            "supposing": Scenario.of(row).in_words(),
            "chart": chart.lines(days) if days else None,
            "several": several,
            "beside": any(day.base_tpe is not None for day in days),
            "days": [day for day in days if day.call][:MOST_CALLS] if several else days,
        }
