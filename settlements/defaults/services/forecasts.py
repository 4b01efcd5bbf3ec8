"""What uplift is likely to cost: for the credit run, and under each method side by side."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import F, Sum

from settlements.defaults.models import Case, Charge, Plan
from settlements.defaults.rulebook import METHOD, WAIT_DAYS
from settlements.defaults.rules import plans, shares
from settlements.defaults.rules.schedule import years_after
from settlements.defaults.rules.shares import Shares
from settlements.defaults.services.bases import SOLE_PARTY, Bases, Basis
from settlements.defaults.services.cases import PUBLIC_CASES
from settlements.defaults.services.planning import (
    left_to_uplift,
    may_be_uplifted,
    planned_sets,
    short_claims,
    short_payers,
)
from settlements.defaults.services.plans import kept_plans
from settlements.defaults.services.queries import any_open_case
from settlements.kernel.explain import Figure
from settlements.kernel.money import LARGEST, ZERO, cents, total
from settlements.kernel.months import ONE_DAY, month_of
from settlements.markets.models import CounterParty, Market
from settlements.markets.services import calendars_for, rulebook_for

CASES_SHOWN = 10
TERMS = {
    "within_year": ("Uplift within a year", "own share of the sets planned for the next year"),
    "later": ("Uplift after a year", "own share of the sets planned more than a year out"),
    "five_years": ("Uplift within five years", "own share of the sets planned for the next five years"),
    "bankruptcy_later": (
        "Repaid under a bankruptcy plan after a year",
        "own share of the short payments that bankruptcy plans repay more than a year out",
    ),
}


@dataclass(frozen=True)
class ExpectedUplift:
    within_year: Figure
    later: Figure
    five_years: Figure
    bankruptcy_later: Figure


@dataclass(frozen=True)
class _Pot:
    """Dollars that will be shared alike."""

    case: Case
    origin: Case
    basis: Basis


@dataclass(frozen=True)
class Cost:
    """What an amount would cost under one method. If that cannot be said, `note` says why."""

    shares: Shares
    note: str
    failed: bool = False

    def of(self, participant: str) -> Decimal | None:
        share = self.shares.get(participant)
        return share.value if share else None if self.failed else ZERO


def expected_uplift(market: Market, day: date) -> dict[int, ExpectedUplift]:
    """Each Counter-Party's share of the sets planned after `day`. What is already invoiced is left out."""
    if not any_open_case(market) or not short_claims(market).exists():
        return {}
    bases = Bases(market, day, rulebook_for(market, day))
    pots: dict[_Pot, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for pot, term, amount in (*_planned(bases), *_promised(bases)):
        pots[pot][term] += amount

    parts: dict[int, dict[str, list[tuple[Decimal, _Pot, Decimal]]]] = defaultdict(lambda: defaultdict(list))
    ratios = _Ratios(bases)
    for pot, amounts in pots.items():
        for counter_party, ratio in ratios.of(pot, max(amounts.values())).items():
            for term, amount in amounts.items():
                parts[counter_party][term].append((cents(amount * ratio), pot, amount))
    public = set(market.default_cases.filter(PUBLIC_CASES).values_list("pk", flat=True))
    return {
        counter_party: ExpectedUplift(
            **{term: _term(term, by_term[term], public, ratios.warnings) for term in TERMS}
        )
        for counter_party, by_term in parts.items()
    }


def share_warnings(market: Market, reader: CounterParty | None = None) -> list[str]:
    """What is doubtful about expected uplift as the books stand. A `reader` hears only of its own."""
    expected = expected_uplift(market, market.business_date)
    read = [one for party_id, one in expected.items() if reader is None or reader.pk == party_id]
    return sorted({note for one in read for term in TERMS if (note := getattr(one, term).note)})


def costs_by_method(bases: Bases, case: Case, amount: Decimal, without: Collection[int]) -> dict[str, Cost]:
    """`amount` shared under each method, as the case's next set would be. `case` may be an unsaved one."""
    ready = case.date + ONE_DAY * bases.rules[WAIT_DAYS]
    issued = calendars_for(bases.market).business.roll(max(ready, bases.day))
    costs = {}
    for method in shares.METHODS:
        wanted = bases.basis(method, issued, case)
        basis = bases.estimate(wanted)
        note = f"Estimated from {basis.months}: the data for {wanted.months} is not all on file."
        try:
            found = bases.share_out(basis, amount, {*without, *bases.spared})
            notes = [note if basis.stand_in else "", *{share.note for share in found.values()}]
            costs[method] = Cost(found, " ".join(filter(None, notes)))
        except shares.CannotShare as cause:
            costs[method] = Cost({}, f"Cannot be shared: {cause}.", failed=True)
    return costs


def bases_now(market: Market) -> Bases:
    return Bases(market, market.business_date, rulebook_for(market))


def case_costs(bases: Bases, case: Case, amount: Decimal | None = None) -> tuple[Decimal, dict[str, Cost]]:
    """The case's cost to the market: issued sets as they were charged, and the rest under each method.

    An `amount` in its place is shared out whole.
    """
    if amount is not None:
        return amount, costs_by_method(bases, case, amount, {case.counter_party_id})
    left: dict[Case, Decimal] = defaultdict(Decimal)
    for claim in short_claims(bases.market).filter(debt__case=case):
        if may_be_uplifted(claim.shortfall, bases.rules):
            left[claim.origin] += claim.amount
    coming = [
        costs_by_method(bases, origin, part, short_payers(case, origin)) for origin, part in left.items()
    ]
    standing = Sum(F("amount") - F("returned"), default=ZERO)
    charges = Charge.objects.filter(levy__case=case).values_list("participant__code").annotate(net=standing)
    issued = {
        code: Figure("Uplift already invoiced", net, "charged − given back") for code, net in charges if net
    }
    return case.levies.aggregate(net=standing)["net"] + total(left.values()), {
        method: _summed([Cost(issued, ""), *(costs[method] for costs in coming)]) for method in shares.METHODS
    }


def _summed(costs: Sequence[Cost]) -> Cost:
    if failed := next((cost for cost in costs if cost.failed), None):
        return failed
    parts: dict[str, list[Figure]] = defaultdict(list)
    for cost in costs:
        for code, share in cost.shares.items():
            parts[code].append(share)
    formula = "uplift already invoiced + own share of what is left to uplift"
    summed = {
        code: Figure("Uplift share", total(one.value for one in own), formula, parts=own)
        if own[1:]
        else own[0]
        for code, own in sorted(parts.items())
    }
    return Cost(summed, " ".join(dict.fromkeys(cost.note for cost in costs if cost.note)))


def shares_by_method(
    market: Market, day: date, amount: Decimal, defaulters: Collection[int], default_date: date
) -> dict[str, dict[int, Decimal] | str]:
    """A default that has not happened: each method's shares by participant id, or why it has none."""
    bases = Bases(market, day, rulebook_for(market, day))
    case = Case(date=default_date, billing_month=month_of(default_date))
    return {
        method: cost.note
        if cost.failed
        else {bases.participants[code].pk: share.value for code, share in cost.shares.items()}
        for method, cost in costs_by_method(bases, case, amount, defaulters).items()
    }


def _planned(bases: Bases) -> Iterator[tuple[_Pot, str, Decimal]]:
    year, five_years = years_after(bases.day, 1), years_after(bases.day, 5)
    shorts, method = left_to_uplift(bases.market, bases.rules), bases.rules[METHOD]
    for planned in planned_sets(bases.market, bases.day + ONE_DAY, shorts):
        for part in planned.parts:
            claim = part.of
            # Nothing is known of a month far ahead, so those sets are all estimated alike.
            basis = bases.estimate(bases.basis(method, min(planned.date, year), claim.origin))
            pot = _Pot(claim.debt.case, claim.origin, basis)
            yield pot, "within_year" if planned.date <= year else "later", part.amount
            if planned.date <= five_years:
                yield pot, "five_years", part.amount


def _promised(bases: Bases) -> Iterator[tuple[_Pot, str, Decimal]]:
    for kept in kept_plans(bases.market):
        if kept.plan.kind != Plan.Kind.BANKRUPTCY:
            continue
        short = total(
            short_claims(bases.market).filter(debt__case=kept.case).values_list("amount", flat=True)
        )
        later = plans.still_to_come(kept.instalments, kept.repaid, after=years_after(bases.day, 1))
        if amount := min(later, max(ZERO, short - (kept.to_come - later))):
            basis = bases.estimate(bases.basis(bases.rules[METHOD], bases.day, kept.case))
            yield _Pot(kept.case, kept.case, basis), "bankruptcy_later", amount


class _Ratios:
    """Each Counter-Party's part of a pot; none, if no data is on file to tell."""

    def __init__(self, bases: Bases) -> None:
        self.bases = bases
        self.warnings: dict[_Pot, str] = {}
        self._weights: dict[tuple[Basis, Decimal, frozenset[int]], tuple[dict[int, Decimal], str]] = {}

    def of(self, pot: _Pot, amount: Decimal) -> dict[int, Decimal]:
        bases, without = self.bases, short_payers(pot.case, pot.origin) | self.bases.spared
        plain = pot.basis.method != shares.PER_CAPITA_AND_GROSS
        if plain:
            amount = LARGEST
        # A plain ratio keeps its weights whoever is left out, so many cases can share one split.
        key = pot.basis, amount, frozenset() if plain and not bases.own_book else without
        if key not in self._weights:
            self._weights[key] = self._by_counter_party(*key)
        found, cause = self._weights[key]
        weights = {party: weight for party, weight in found.items() if party not in without}
        if bases.own_book and cause:
            self.warnings[pot] = f"Expected uplift is left out of PUL: {cause}."
            return dict.fromkeys(
                {one.counter_party_id for one in bases.participants.values()} - without, ZERO
            )
        if not bases.own_book and len(weights) == 1:
            self.warnings[pot] = SOLE_PARTY.format(months=pot.basis.months)
        whole = amount if bases.own_book else total(weights.values())
        return {party: weight / whole for party, weight in weights.items()}

    def _by_counter_party(
        self, basis: Basis, amount: Decimal, without: Collection[int]
    ) -> tuple[dict[int, Decimal], str]:
        """The weights, or why there are none."""
        try:
            found = self.bases.share_out(basis, amount, without)
        except shares.CannotShare as cause:
            return {}, str(cause)
        weights: dict[int, Decimal] = defaultdict(Decimal)
        for code, share in found.items():
            weights[self.bases.participants[code].counter_party_id] += share.value
        return weights, ""


def _term(
    term: str,
    parts: list[tuple[Decimal, _Pot, Decimal]],
    public: Collection[int],
    warnings: Mapping[_Pot, str],
) -> Figure:
    """Its Counter-Party reads this, so the cases that are not `public` are neither named nor counted."""
    known = [part for part in parts if part[1].case.pk in public]
    known.sort(key=lambda part: (-part[0], part[1].case.reference))
    shown = [
        Figure(
            f"Default {pot.case}",
            share,
            "amount × own share",
            {"amount": amount, "reference period": pot.basis.months},
            {METHOD.key: pot.basis.method},
            note="Estimated from the latest data on file." if pot.basis.stand_in else "",
        )
        for share, pot, amount in known[:CASES_SHOWN]
    ]
    whole = total(share for share, _, _ in parts)
    if rest := whole - total(figure.value for figure in shown):
        shown.append(Figure("Other short payments", rest, "own share of the rest of the planned amounts"))
    name, formula = TERMS[term]
    notes = sorted({warnings[pot] for _, pot, _ in parts if pot in warnings})
    return Figure(name, whole, formula, parts=shown, note=" ".join(notes))
