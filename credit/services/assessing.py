"""Calculating credit without storing anything."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from credit import rulebook as rb
from credit.rules import eal_2026, eal_classic
from credit.rules.calls import (
    ANY_FORM,
    OK,
    Form,
    kept_after_termination,
    required_collateral,
    required_form,
    standing,
    withdrawable,
)
from credit.rules.inputs import given
from credit.rules.limits import CreditAssessment, classic_limits, current_limits
from credit.rules.terms import TERMS, Calculated
from credit.services.accounts import CreditAccounts
from credit.services.exposure import value_crrs
from credit.services.moment import Moment
from crr.rules.book import Crrs, Cuts
from settlements.defaults.services import collateral_factors, collateral_forms, expected_uplift
from settlements.defaults.services.forecasts import ExpectedUplift
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO
from settlements.kernel.rulebook import Rulebook
from settlements.markets.models import CounterParty

_NO_CRRS = Calculated({}, Figure("FCE", ZERO, note="It holds no CRRs."))


@dataclass(frozen=True)
class Credit:
    party: CounterParty
    assessment: CreditAssessment
    terms: dict[str, Decimal]  # every term of the method
    required: Figure
    standing: str
    assigned: Decimal  # auction limits
    withdrawable: Decimal
    form: Form = ANY_FORM
    kept: Figure | None = None  # of a terminated Counter-Party, until its last release


def assess(
    moment: Moment, parties: Sequence[CounterParty], extra: Crrs | None = None, sold: Cuts | None = None
) -> list[Credit]:
    """The credit of each of `parties`, in order. The first also holds `extra` CRRs, and not those `sold`."""
    rules, method, day = moment.rules, moment.rules[rb.METHOD], moment.valued
    accounts = CreditAccounts(moment, parties)
    places = {party.pk: place for place, party in enumerate(parties)}
    valued = value_crrs(
        moment, {pk: places[party] for pk, party in accounts.owners.items()}, len(parties), extra, sold
    )
    liability = (
        eal_2026.Liability(day, moment.calendars, rules, moment.timetable) if method == rb.CURRENT else None
    )
    uplift, factors = (
        expected_uplift(moment.market, moment.date),
        collateral_factors(moment.market, moment.date),
    )
    forms = collateral_forms(moment.market, moment.date) if factors else {}
    found = []
    for place, party in enumerate(parties):
        account, pul = accounts.by_party[party.pk], _potential_uplift(uplift.get(party.pk), rules)
        fce = valued.exposure.explain(place, valued.names) if valued else _NO_CRRS
        if liability:
            mce, npe = eal_2026.minimum_current_exposure(account, day, rules), given(account, "NPE", day)
            credit = current_limits(account, liability.of(account), fce, mce, pul, rules, npe)
        elif method == rb.CLASSIC:
            eal = eal_classic.estimated_aggregate_liability(account, day, pul, rules, moment.timetable)
            credit = classic_limits(account, eal, fce, rules)
        else:
            credit = classic_limits(account, eal_classic.balance_owed(account, pul), fce, rules)
        form = required_form(credit, factors.get(party.pk), forms.get(party.pk, ""), account.collateral)
        required = required_collateral(credit, factors.get(party.pk), form)
        if account.released:
            form, required = ANY_FORM, Figure(required.name, ZERO, note="Nothing further can fall due.")
        terms = {term: credit.terms.get(term, ZERO) for term in TERMS[method]}
        assigned, status = account.auction_assigned, standing(credit, required.value, rules)
        free, kept = withdrawable(credit, required.value, assigned), None
        if account.released:
            status, free = OK, terms["collateral"]
        elif account.terminated:
            kept = kept_after_termination(credit, required.value, rules)
            free = max(ZERO, terms["collateral"] - kept.value)
        found.append(Credit(party, credit, terms, required, status, assigned, free, form, kept))
    return found


def _potential_uplift(expected: ExpectedUplift | None, rules: Rulebook) -> Figure:
    if expected is None:
        return Figure("PUL", ZERO, note="No uplift is expected.")
    if rules[rb.METHOD] == rb.CURRENT:
        return eal_2026.potential_uplift(expected.within_year, expected.later, expected.five_years, rules)
    return eal_classic.potential_uplift(expected.within_year, expected.bankruptcy_later, rules)
