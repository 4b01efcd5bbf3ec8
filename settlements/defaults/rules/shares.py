"""The five ways to share an amount among participants. Each share is a figure that explains itself.

An explanation holds the participant's own data and market totals only, so its recipient may read it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from settlements.kernel.allocation import PER_LINE, allocate
from settlements.kernel.errors import UserError
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents

MAX_ACTIVITY = "max_activity"
LOAD_RATIO = "load_ratio"
GROSS_DOLLARS = "gross_dollars"
PER_CAPITA_AND_GROSS = "per_capita_and_gross"
NET_CREDITORS = "net_creditors"
METHODS = (MAX_ACTIVITY, LOAD_RATIO, GROSS_DOLLARS, PER_CAPITA_AND_GROSS, NET_CREDITORS)

LOAD = "load"
PTP_OBLIGATIONS = "ptp_obligations"
CRR_SALES = "crr_sales"
CRR_PURCHASES = "crr_purchases"
CRR_OWNED = "crr_owned"
CLASSIC_CATEGORIES = (
    "generation",
    LOAD,
    "trade_sales",
    "trade_purchases",
    "dam_sales",
    "dam_purchases",
    PTP_OBLIGATIONS,
    CRR_SALES,
    CRR_PURCHASES,
)
CATEGORIES = (*CLASSIC_CATEGORIES, "dam_ancillary")

# The whole market's denominators, for books that hold only their own part.
TOTALS = {
    MAX_ACTIVITY: "MMATOT",
    LOAD_RATIO: "RTAMLTOT",
    GROSS_DOLLARS: "GROSSTOT",
    PER_CAPITA_AND_GROSS: "GROSSTOT",
    NET_CREDITORS: "NETCREDITTOT",
}
MEMBERS = "MEMBERS"
REST = ""  # stands for all who are outside the books; no code is empty

EQUAL_PART = "Equal part"
NO_MWH = Decimal(0)

Activity = Mapping[str, Mapping[str, Decimal]]  # participant -> category -> MWh
Shares = dict[str, Figure]  # by participant


class CannotShare(UserError):
    """The data that a method needs is missing, or adds up to nothing."""


def max_activity(
    amount: Decimal,
    activity: Activity,
    owners: Mapping[str, str],
    categories: Sequence[str],
    rounding: str,
    whole: Decimal | None = None,
) -> Shares:
    """Maximum MWh Activity Ratio Share. `owners` gives each participant's Counter-Party.

    Here and below, `whole` is the market's denominator, where the books hold only a part of it.
    """
    families: dict[str, list[str]] = defaultdict(list)
    for participant in activity:
        families[owners[participant]].append(participant)

    def mwh(participant: str, category: str) -> Decimal:
        return max(NO_MWH, activity[participant].get(category, NO_MWH))

    sums = {
        owner: {
            category: sum((mwh(member, category) for member in family), NO_MWH) for category in categories
        }
        for owner, family in families.items()
    }
    # max() keeps the first of equals, which is the category listed first.
    largest = {owner: max(categories, key=by_category.__getitem__) for owner, by_category in sums.items()}
    maxima = {owner: sums[owner][category] for owner, category in largest.items() if sums[owner][category]}
    weights = _with_rest(maxima, whole, "maximum activity")
    market = _denominator(weights, "the Counter-Parties' maximum activity")

    shares = {}
    for owner, owed in _own(allocate(amount, weights, rounding)).items():
        category = largest[owner]
        parent = Figure(
            f"Counter-Party {owner}",
            owed,
            "amount × its maximum activity ÷ the sum of all maxima",
            {"amount": amount, "category": category, "maximum MWh": maxima[owner], "market MWh": market},
            parts=[Figure(name, value) for name, value in sums[owner].items() if value],
        )
        parts = {member: mwh(member, category) for member in families[owner]}
        if rounding == PER_LINE:
            split = {member: _exact_share(amount, part, market) for member, part in parts.items()}
        else:
            split = allocate(owed, parts)
        for member, value in split.items():
            shares[member] = Figure(
                "Uplift share",
                value,
                "the Counter-Party's share × own MWh ÷ its MWh, in its largest category",
                {"category": category, "own MWh": parts[member], "Counter-Party MWh": maxima[owner]},
                parts=[parent],
            )
    return shares


def load_ratio(amount: Decimal, activity: Activity, rounding: str, whole: Decimal | None = None) -> Shares:
    loads = {participant: max(NO_MWH, mwh.get(LOAD, NO_MWH)) for participant, mwh in activity.items()}
    return _by_ratio(amount, loads, "load MWh", rounding, whole)


def gross_dollars(
    amount: Decimal, gross: Mapping[str, Decimal], rounding: str, whole: Decimal | None = None
) -> Shares:
    """`gross` is each participant's absolute charges plus absolute credits."""
    return _by_ratio(amount, gross, "gross dollars", rounding, whole)


def net_creditors(
    amount: Decimal, net: Mapping[str, Decimal], rounding: str, whole: Decimal | None = None
) -> Shares:
    """`net` is what each participant was billed, negative for a creditor."""
    credits = {code: -owed for code, owed in net.items() if owed < 0}
    return _by_ratio(amount, credits, "net credit", rounding, whole)


def per_capita_and_gross(
    amount: Decimal,
    members: Sequence[str],
    gross: Mapping[str, Decimal],
    equal_share: Decimal,
    room: Mapping[str, Decimal],
    rounding: str,
    whole: Decimal | None = None,
    all_members: int | None = None,
) -> Shares:
    """`room` is what a yearly cap still lets each member pay of the equal part; empty with no cap."""
    count = len(members) if all_members is None else all_members
    if not count:
        raise CannotShare("no member is left to take a share")
    if count < len(members):
        raise CannotShare(f"the market's {count} members are fewer than the {len(members)} in these books")
    each = Fraction(amount * equal_share) / count
    equal = {member: min(each, Fraction(room.get(member, each))) for member in members}
    if all_members is not None:
        # Those outside the books have been charged the same equal parts, so a cap treats them alike.
        equal[REST] = min(equal.values(), default=each) * (count - len(members))
    gross = _with_rest(gross, whole, "gross dollars")
    rest = Fraction(amount) - sum(equal.values())
    market = _denominator(gross, "the gross dollars") if rest else ZERO
    by_gross = {member: rest * Fraction(gross.get(member, ZERO)) / Fraction(market or 1) for member in equal}

    def explained(member: str, value: Decimal) -> Figure:
        capped = {"left of the yearly cap": room[member]} if member in room else {}
        parts = [
            Figure(
                EQUAL_PART,
                cents(equal[member]),
                "amount × equal share ÷ members, within any yearly cap",
                {"amount": amount, "equal share": equal_share, "members": count, **capped},
            ),
            Figure(
                "Gross part",
                cents(by_gross[member]),
                "the rest × own gross dollars ÷ the market's",
                {"the rest": cents(rest), "own": gross.get(member, ZERO), "market": market},
            ),
        ]
        return Figure("Uplift share", value, "equal part + gross part, rounded once", parts=parts)

    exact = {member: equal[member] + by_gross[member] for member in equal}
    split = _own(allocate(amount, exact, rounding))
    return {member: explained(member, value) for member, value in split.items()}


def _by_ratio(
    amount: Decimal, weights: Mapping[str, Decimal], measure: str, rounding: str, whole: Decimal | None
) -> Shares:
    weights = _with_rest(weights, whole, measure)
    market = _denominator(weights, f"the {measure}")
    return {
        code: Figure(
            "Uplift share",
            value,
            f"amount × own {measure} ÷ the market's",
            {"amount": amount, "own": weights[code], "market": market},
        )
        for code, value in _own(allocate(amount, weights, rounding)).items()
    }


def _with_rest(weights: Mapping[str, Decimal], whole: Decimal | None, measure: str) -> Mapping[str, Decimal]:
    if whole is None:
        return weights
    if (rest := whole - sum(weights.values())) < 0:
        raise CannotShare(f"the market total of {measure}, {whole:,f}, is less than these books' own")
    return {**weights, REST: rest}


def _own(split: Mapping[str, Decimal]) -> dict[str, Decimal]:
    return {code: value for code, value in split.items() if code != REST}


def _denominator(weights: Mapping[str, Decimal | int], what: str) -> Decimal:
    whole = Decimal(sum(weights.values()))
    if not whole:
        raise CannotShare(f"{what} of those who would pay adds up to zero")
    return whole


def _exact_share(amount: Decimal, part: Decimal, whole: Decimal) -> Decimal:
    return cents(Fraction(amount) * Fraction(part) / Fraction(whole))
