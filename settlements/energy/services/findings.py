"""A day's missing readings and one-sided trades, as sentences."""

from collections.abc import Collection, Mapping
from datetime import date

from settlements.energy.rules.catalog import CATALOG
from settlements.energy.rules.findings import TRADES, missing_readings, one_sided_trades
from settlements.energy.rules.series import Series
from settlements.energy.services.determinants import load_determinants
from settlements.markets.models import Market
from settlements.markets.rulebook import OWN, SCOPE
from settlements.markets.services import rulebook_for
from settlements.markets.services.points import load_points


def day_findings(
    market: Market,
    day: date,
    run: str | None = None,
    names: Collection[str] = tuple(CATALOG),
    determinants: Mapping[str, Series] | None = None,
) -> list[str]:
    """Those that concern `names`. Pass all participants' `determinants` if they are loaded already."""
    trades = not set(TRADES).isdisjoint(names) and rulebook_for(market)[SCOPE] != OWN
    if determinants is None:
        wanted = [*(name for name in names if CATALOG[name].metered), *(TRADES if trades else ())]
        determinants = load_determinants(market, day, run, wanted)
    facts = day, determinants, dict(market.participants.values_list("pk", "code")), load_points(market).codes
    return [*(one_sided_trades(*facts) if trades else ()), *missing_readings(*facts)]
