"""Terms of today's EAL that rest on meter data and futures prices, and so are given, not calculated."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from credit.rules.accounts import CreditAccount
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents


@dataclass(frozen=True)
class Term:
    help: str
    default: Decimal = ZERO
    market_wide: bool = False  # it may be given for the whole market, which a Counter-Party's own overrides


ONE = Decimal(1)
INPUTS: Mapping[str, Term] = {
    "MCE": Term("Minimum Current Exposure"),
    "RTL": Term("One operating day's estimated real-time liability"),
    "ILE": Term("Incremental Load Exposure"),
    "CARD": Term("CRR auction revenue still to be distributed, negative if owed to the Counter-Party"),
    "RFAF": Term("Real-time Forward Adjustment Factor", ONE, market_wide=True),
    "DFAF": Term("Day-ahead Forward Adjustment Factor", ONE, market_wide=True),
    "METERS": Term("Meters served; any number above 0 marks a load server"),
    "TRADER": Term("1 for a pure trader, else 0"),
    "NPE": Term("Net positive exposure of approved bilateral CRR trades"),
}


def validate(term: str, value: Decimal, for_market: bool) -> None:
    if term not in INPUTS:
        raise UserError(f"There is no credit input {term!r}: choose from {', '.join(INPUTS)}.")
    if for_market and not INPUTS[term].market_wide:
        raise UserError(f"{term} needs a Counter-Party; only RFAF and DFAF may hold for the whole market.")
    if term in ("RFAF", "DFAF") and not 0 <= value <= 1000:
        raise UserError(f"{term} is a factor from 0 to 1000, not {value}.")
    if term == "METERS" and (value < 0 or value != int(value)):
        raise UserError(f"METERS is a whole number from 0 up, not {value}.")
    if term == "TRADER" and value not in (0, 1):
        raise UserError(f"TRADER is 1 or 0, not {value}.")
    if term == "NPE" and value < 0:
        raise UserError(f"NPE is an exposure from 0 up, not {value}.")
    if term in ("MCE", "RTL", "ILE", "CARD", "NPE") and value != cents(value):
        raise UserError(f"{term} is in dollars and whole cents, not {value}.")


def market_wide(term: str) -> str:
    """The key, among an account's inputs, of the whole market's values."""
    return f"{term} of the market"


def in_force(account: CreditAccount, term: str, day: date) -> tuple[Decimal, date | None]:
    """The newest value dated up to `day`, and its date."""
    for values in (account.inputs.get(term, {}), account.inputs.get(market_wide(term), {})):
        if dated := max((on for on in values if on <= day), default=None):
            return values[dated], dated
    return INPUTS[term].default, None


def given(account: CreditAccount, term: str, day: date) -> Figure:
    value, dated = in_force(account, term, day)
    shown = value if INPUTS[term].market_wide else cents(value)
    return Figure(term, shown, note=f"An input, dated {dated}." if dated else "An input; none is on file.")
