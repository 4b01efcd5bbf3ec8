import re
from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone

from settlements.kernel.errors import UserError
from settlements.kernel.rulebook import RULEBOOKS
from settlements.markets.models import Market
from settlements.markets.rulebook import TIME_ZONE
from settlements.markets.services.rules import change_setting, rulebook_for

FIRST_YEAR, LAST_YEAR = 1990, 2400


@transaction.atomic
def create_market(
    code: str,
    rulebook: str,
    start: date,
    *,
    live: bool = False,
    settings: Mapping[str, str] | None = None,
    name: str = "",
    made_up: bool = False,
) -> Market:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,31}", code):
        raise UserError(f"{code!r} cannot be a market's code: use up to 32 letters, digits, '-', '_' or '.'.")
    if rulebook not in RULEBOOKS:
        raise UserError(f"There is no rulebook {rulebook!r}: choose from {', '.join(RULEBOOKS)}.")
    if not FIRST_YEAR <= start.year <= LAST_YEAR:
        raise UserError(f"A market cannot start on {start}: choose a year from {FIRST_YEAR} to {LAST_YEAR}.")
    details = {"rulebook": rulebook, "start": start, "live": live, "name": name, "made_up": made_up}
    market, created = Market.objects.get_or_create(
        code__iexact=code, defaults={"code": code, "business_date": start, **details}
    )
    if not created:
        raise UserError(f"Market {market} already exists.")
    for key, value in (settings or {}).items():
        change_setting(market, key, value, reason="Set when the market was created")
    return market


def find_market(code: str | None = None) -> Market:
    """The market of that code, or the only one."""
    markets = list(Market.objects.all())
    if not markets:
        raise UserError("There is no market yet. Make one with `gridsettle market create`.")
    found = [market for market in markets if code is None or market.code.lower() == code.lower()]
    if len(found) == 1:
        return found[0]
    codes = ", ".join(market.code for market in markets)
    if found:
        raise UserError(f"There are several markets ({codes}): choose one with --market.")
    raise UserError(f"There is no market {code!r}. The markets are: {codes}.")


def today(market: Market) -> date:
    """The current date in the market's own zone. It paces live markets; no rule reads it."""
    return timezone.now().astimezone(rulebook_for(market)[TIME_ZONE]).date()
