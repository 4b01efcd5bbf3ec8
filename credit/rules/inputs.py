"""Terms of today's rules that can be given. One that is given overrides what would be computed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from credit.rules.accounts import CreditAccount
from credit.rules.forward import shown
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
    "DEL": Term("Declared daily load, in MWh"),
    "DEG": Term("Declared daily generation, in MWh"),
    "RTEFL": Term("The share of declared load that is bought in real time"),
    "RTEFG": Term("The share of declared generation that is sold by trades"),
    "RTAEP": Term("The mean real-time price that IEL takes", market_wide=True),
}
SHARES = ("RTEFL", "RTEFG")
_NOR = {
    **dict.fromkeys(("MCE", "CARD"), " Nor are there determinants to compute it from."),
    **dict.fromkeys(("RFAF", "DFAF"), " Nor are there futures marks to compute it from."),
}


def validate(term: str, value: Decimal, for_market: bool) -> None:
    if term not in INPUTS:
        raise UserError(f"There is no credit input {term!r}: choose from {', '.join(INPUTS)}.")
    if for_market and not INPUTS[term].market_wide:
        raise UserError(
            f"{term} needs a Counter-Party; only RFAF, DFAF and RTAEP may hold for the whole market."
        )
    if term in ("RFAF", "DFAF") and not 0 <= value <= 1000:
        raise UserError(f"{term} is a factor from 0 to 1000, not {value}.")
    if term == "METERS" and (value < 0 or value != int(value)):
        raise UserError(f"METERS is a whole number from 0 up, not {value}.")
    if term == "TRADER" and value not in (0, 1):
        raise UserError(f"TRADER is 1 or 0, not {value}.")
    if term in SHARES and not 0 <= value <= 1:
        raise UserError(f"{term} is a share from 0 to 1, not {value}.")
    if term in ("DEL", "DEG") and not 0 <= value <= 10_000_000:
        raise UserError(f"{term} is a day's MWh, from 0 to 10,000,000, not {value}.")
    if term == "RTAEP" and abs(value) > 100_000:
        raise UserError(f"RTAEP is a price within $100,000 a MWh, not {value}.")
    if term == "NPE" and value < 0:
        raise UserError(f"NPE is an exposure from 0 up, not {value}.")
    if term in ("MCE", "RTL", "ILE", "CARD", "NPE") and value != cents(value):
        raise UserError(f"{term} is in dollars and whole cents, not {value}.")


def market_wide(term: str) -> str:
    """The key, among an account's inputs, of the whole market's values."""
    return f"{term} of the market"


def in_force(account: CreditAccount, term: str, day: date) -> tuple[Decimal, date | None]:
    """The newest value dated up to `day`, and its date."""
    inputs = account.inputs
    for values in (inputs.get(term), inputs.get(market_wide(term))) if inputs else ():
        if values and (dated := max((on for on in values if on <= day), default=None)):
            return values[dated], dated
    return INPUTS[term].default, None


def given(account: CreditAccount, term: str, day: date) -> Figure:
    value, dated = in_force(account, term, day)
    note = f"An input, dated {dated}." if dated else f"An input; none is on file.{_NOR.get(term, '')}"
    return Figure(term, value if INPUTS[term].market_wide else cents(value), note=note)


def factor(account: CreditAccount, term: str, day: date) -> tuple[Decimal, Figure]:
    """RFAF, DFAF or RTAEP, as given or else as computed: its exact value, and the figure to show."""
    computed = account.computed
    figure = computed.rtaep if term == "RTAEP" else computed.factors.get(term, {}).get(day)
    if figure is None or in_force(account, term, day)[1]:
        figure = given(account, term, day)
        return figure.value, figure
    return figure.value, replace(figure, value=shown(figure.value))


def factor_value(account: CreditAccount, term: str, day: date) -> Decimal:
    """RFAF or DFAF as `factor` gives it, for the days of a look-back, which are not shown."""
    value, dated = in_force(account, term, day)
    figure = account.computed.factors.get(term, {}).get(day)
    return value if figure is None or dated else figure.value


def serves_load(account: CreditAccount, day: date) -> bool:
    """As its count of meters says, or with none, if it has declared or metered load."""
    meters, dated = in_force(account, "METERS", day)
    return bool(meters if dated else in_force(account, "DEL", day)[0] or account.computed.has_load)
