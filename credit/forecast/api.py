from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpResponse

from credit import pictures
from credit.forecast.models import Forecast, ForecastDay, ScenarioFile
from credit.forecast.rules import chart
from credit.forecast.services.requests import NAME_LENGTH, request_forecast, usual_end
from credit.forecast.services.scenarios import Scenario
from settlements.files.api.options import source_of
from settlements.files.importing import kinds
from settlements.kernel.errors import UserError
from settlements.kernel.explain import plain
from settlements.markets.models import CounterParty
from settlements.web.actions import Queued
from settlements.web.answers import download
from settlements.web.declare import (
    ANALYSTS,
    EVERYONE,
    PARTICIPANT,
    ActionCall,
    Resource,
    Sealed,
    fields,
    list_action,
    row_action,
)

ASKERS = ANALYSTS | PARTICIPANT
_FILES = ("", "second_", "third_")  # a form has room for so many; running it again adds more
_THROUGH = {"through": fields.Date(required=False, help_text="Default: as far ahead as the base case.")}
_SCENARIO: dict[str, Any] = {
    "scale_prices": fields.Number(required=False, help_text="Multiplies every price that is not on file."),
    "replay_from": fields.Date(required=False, help_text="Its prices stand for the open day's, and so on."),
    "replay_to": fields.Date(required=False, help_text="The last day of the replayed prices."),
    "settings": fields.List(
        child=fields.Text(max_length=500), required=False, max_length=50, help_text="Each as KEY=VALUE."
    ),
    "market_loss": fields.Money(
        required=False, help_text="Another party defaults, and leaves so much unpaid."
    ),
    "defaulters": fields.List(
        child=fields.Text(max_length=200),
        required=False,
        max_length=1000,
        help_text="For staff: Counter-Parties that stop paying, and are declared in default.",
    ),
}
for _place in _FILES:
    _SCENARIO[f"{_place}file"] = fields.Upload(required=False, help_text="Imported only into this forecast.")
    _SCENARIO[f"{_place}kind"] = fields.Choice(
        list(kinds()), required=False, help_text="What that file holds."
    )


def _scenario(given: dict[str, Any]) -> Scenario:
    first, last = given.get("replay_from"), given.get("replay_to")
    if bool(first) != bool(last):
        raise UserError("A replay needs both its first and its last day of historical prices.")
    files = [(given.get(f"{place}kind"), given.get(f"{place}file")) for place in _FILES]
    if any(bool(kind) != (file is not None) for kind, file in files):
        raise UserError("Give each file together with its kind.")
    if odd := [text for text in given.get("settings", ()) if "=" not in text]:
        raise UserError(f"{odd[0]!r} is not KEY=VALUE.")
    return Scenario(
        [(kind, source_of(file)) for kind, file in files if kind and file is not None],
        (first, last) if first and last else None,
        given.get("scale_prices"),
        {key.strip(): value for key, value in (text.split("=", 1) for text in given.get("settings", ()))},
        given.get("defaulters", ()),
        given.get("market_loss"),
    )


def _ask(
    call: ActionCall, through: date | None, party: CounterParty | None, scenario: Scenario, name: str
) -> Queued:
    through, owner = through or usual_end(call.market), call.caller.counter_party
    forecast = request_forecast(call.market, through, party, scenario, name, call.user, owner)
    return Queued(forecast.job, forecast)


class Forecasts(Resource):
    """The coming days' exposure, calls and cash. A participant's own forecasts are kept even from staff."""

    model = Forecast
    visible = Sealed("owner", until=Q(owner=None))
    columns = ("id", "name", "status", "base", "counter_party", "date", "through", "requested_by", "market")
    extra = {"status": fields.Text()}
    search = ("name",)
    detail_only = ("scenario", "notes")

    def queryset(self) -> QuerySet[Forecast]:
        return Forecast.objects.select_related("job")

    @list_action(
        "Run a forecast",
        ASKERS,
        {
            **_THROUGH,
            "counter_party": fields.Ref(
                CounterParty, required=False, help_text="Default: all that you can see."
            ),
            "name": fields.Text(
                required=False, max_length=NAME_LENGTH, help_text="To find its scenario again."
            ),
            **_SCENARIO,
        },
        locks=False,
    )
    def create(
        self,
        call: ActionCall,
        through: date | None = None,
        counter_party: CounterParty | None = None,
        name: str = "",
        **given: Any,
    ) -> Queued:
        """Closes the coming days on a worker, with any scenario beside the base case. No books change."""
        return _ask(call, through, counter_party, _scenario(given), name)

    @row_action("Run again", ASKERS, {**_THROUGH, **_SCENARIO}, locks=False)
    def again(self, call: ActionCall, through: date | None = None, **given: Any) -> Queued:
        """Runs the same scenario on today's books, with whatever you add to it here."""
        scenario = Scenario.of(call.row).plus(_scenario(given))
        return _ask(call, through, call.row.counter_party, scenario, call.row.name)

    @row_action("Download the chart", EVERYONE, reads=True, when=lambda forecast: forecast.date)
    def chart(self, call: ActionCall) -> HttpResponse:
        """Exposure, collateral and calls by day, as SVG."""
        if not call.row.date:
            raise UserError(f"{call.row} has not run.")
        days = list(call.row.days.defer("terms", "explanation").order_by("date"))
        picture = pictures.draw(chart.lines(days, call.row.summary), "svg")
        return download(picture, f"forecast-{call.row.date}.svg", "image/svg+xml")

    @list_action(
        "What would a trade cost?",
        EVERYONE,
        {
            "file": fields.Upload(
                help_text="Laid out as crr-holdings, crr-awards, auction-bids or dam-submissions."
            ),
            "counter_party": fields.Ref(
                CounterParty, required=False, help_text="Default: the one that the file names."
            ),
        },
        locks=False,
    )
    def trade_cost(
        self, call: ActionCall, file: Any, counter_party: CounterParty | None = None
    ) -> dict[str, Any]:
        """The change in credit if every row were awarded in full. The file is not kept."""
        from credit.forecast.services.trades import trade_cost

        cost = trade_cost(call.market, source_of(file), call.caller.counter_party or counter_party)
        names: tuple[str, ...] = ("figure", "now", "with_trades", "change")
        figures: list[dict[str, str | Decimal]] = [dict(zip(names, row, strict=True)) for row in cost.rows]
        return plain({"summary": cost.summary, "warnings": cost.warnings, "figures": figures})


class ForecastDays(Resource):
    """One Counter-Party's close in a forecast. A participant also sees its own days of each base case."""

    model = ForecastDay
    visible = Sealed("reader", until=Q(forecast__owner=None))
    columns = ("date", "counter_party", "tpe", "collateral", "call", "call_due", "estimated", "cash_needed")
    ordering = ("-forecast", "date", "pk")
    hidden = ("reader",)
    detail_only = ("terms",)
    conditions = {"called": Q(call__gt=0), "base": Q(forecast__base=True)}


class ScenarioFiles(Resource):
    """The files of forecasts' scenarios, which are kept so that they can be run again."""

    model = ScenarioFile
    visible = Sealed("forecast__owner", until=Q(forecast__owner=None))
    columns = ("name", "kind", "forecast")
