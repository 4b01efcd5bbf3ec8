"""Rating scales, an issuer's limit, and interest on cash."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents
from settlements.kernel.months import add_months, month_end, month_label

_LETTERS = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D"
_MOODYS = "AAA AA1 AA2 AA3 A1 A2 A3 BAA1 BAA2 BAA3 BA1 BA2 BA3 B1 B2 B3 CAA1 CAA2 CAA3 CA C D"
_SIZES = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV"
SCALE, SIZES = _LETTERS.split(), _SIZES.split()  # the best rating first; the smallest size first
WITHDRAWN = "NR"
_SAME = dict(zip(_MOODYS.split(), SCALE, strict=True))
_SAME |= {"A++": "AA+", "B++": "BBB+", "C++": "CCC+", "SD": "D", "RD": "D", "WR": WITHDRAWN, "WD": WITHDRAWN}
YEAR = 365

Earning = tuple[date, Decimal, Decimal]  # a day, its closing balance, and its yield in per cent


def grade(rating: str) -> str:
    """Any agency's rating, on the one scale."""
    text = rating.strip().upper().replace("−", "-").replace("–", "-")
    if (found := _SAME.get(text, text)) not in (*SCALE, WITHDRAWN):
        raise UserError(f"{rating!r} is not a rating. Write it like AA-, or Aa3, or NR if it is withdrawn.")
    return found


def is_below(one: str, other: str) -> bool:
    return SCALE.index(one) > SCALE.index(other)


def letter_limit(
    rating: str, net_worth: Decimal | None, floor: str, percents: Sequence[Decimal], cap: Decimal
) -> Figure:
    """The most that a rated issuer may have out in letters of credit, in the whole market."""
    if is_below(rating, floor):
        return Figure("Limit", ZERO, f"nothing, as {rating} is below {floor}")
    if net_worth is None:
        return Figure("Limit", cap, "the cap, as no tangible net worth is on file")
    percent = percents[min(SCALE.index(rating), len(percents) - 1)]
    formula = f"{percent}% of tangible net worth for {rating}, up to the cap"
    return Figure("Limit", min(cap, cents(net_worth * percent / 100)), formula)


def months_after(day: date, count: int) -> date:
    month = add_months(day, count)
    return month.replace(day=min(day.day, month_end(month).day))


def interest_on(days: Sequence[Earning]) -> Figure:
    """One month's interest, rounded once. At one yield, that is the mean balance × yield × days ÷ 365."""
    parts, exact = [], Fraction()
    for (balance, percent), run in groupby(days, lambda one: one[1:]):
        dates = [day for day, _, _ in run]
        exact += (earned := Fraction(balance) * Fraction(percent) * len(dates) / 100 / YEAR)
        inputs = {"balance": balance, "yield, %": percent, "days": len(dates)}
        parts.append(
            Figure(f"{dates[0]} to {dates[-1]}", cents(earned), "balance × yield × days ÷ 365", inputs)
        )
    mean = cents(sum(Fraction(balance) for _, balance, _ in days) / Fraction(len(days)))
    return Figure(
        f"Interest for {month_label(days[0][0])}",
        cents(exact),
        "the sum of its parts, rounded once",
        {"mean daily balance": mean, "days": len(days)},
        parts=parts,
    )
