from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.db.models import DecimalField, F, Q
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from credit import rulebook as rb
from credit.models import Call
from credit.rules.terms import HEADLINE, label
from credit.services import latest_results
from settlements.billing.services import collateral_held
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, dollars
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("credit results")
def results_agree_with_their_terms(market: Market) -> Iterator[str]:
    stated = {
        f"{name}_term": Cast(KT(f"terms__{name}"), DecimalField(max_digits=20, decimal_places=2))
        for name in HEADLINE
    }
    differing = Q(*(~Q(**{name: F(f"{name}_term")}) for name in HEADLINE), _connector=Q.OR)
    for result in market.credit_results.annotate(**stated).filter(differing).defer("explanation"):
        names = [label(name) for name in HEADLINE if getattr(result, name) != getattr(result, f"{name}_term")]
        yield f"{result}: its {' and '.join(names)} disagrees with its own terms."
    unsecured = market.credit_results.exclude(run__method=rb.CURRENT)
    for result in unsecured.exclude(acl=F("cover") - F("tpe")).defer("explanation"):
        yield f"{result}: its ACL is not its cover less its TPE."


@books_check("credit explanations")
def results_in_force_are_explained(market: Market) -> Iterator[str]:
    for result in latest_results(market).defer(None):
        tree = Figure.from_json(result.explanation)
        for term, value in result.terms.items():
            if (figure := tree.find(label(term))) and Decimal(figure.value) != Decimal(value):
                yield f"{result}: {label(term)} is {value}, but its explanation gives {figure.value}."


@books_check("credit collateral")
def last_close_counted_the_collateral_held(market: Market) -> Iterator[str]:
    closes = market.credit_results.filter(closing=True, date__lt=market.business_date)
    if day := closes.order_by("date").values_list("date", flat=True).last():
        held = collateral_held(market, through=day)
        for code, counted in (
            latest_results(market, day).filter(date=day).values_list("counter_party__code", "collateral")
        ):
            if counted != (booked := held.get(code, ZERO)):
                yield f"{code} was credited {dollars(counted)} on {day}; the ledger held {dollars(booked)}."


@books_check("one rulebook a day")
def each_close_read_one_value_of_each_setting(market: Market) -> Iterator[str]:
    read: dict[tuple[date, str], set[str]] = defaultdict(set)
    for records in (market.day_closes.all(), market.credit_runs.filter(closing=True)):
        for day, settings in records.values_list("date", "settings").iterator():
            for key, value in settings.items():
                read[day, key].add(value)
    for (day, key), values in sorted(read.items()):
        if len(values) > 1:
            yield f"{day} was closed with {key} as both {' and '.join(sorted(values))}."


@books_check("collateral calls")
def calls_follow_their_results(market: Market) -> Iterator[str]:
    calls = market.collateral_calls.defer("explanation")
    for call in calls.filter(
        ~Q(target=F("result__required")) | Q(amount__gt=F("target") - F("result__collateral"))
    ):
        yield f"{call} asks for {dollars(call.amount)}, which does not match its credit result."
    for call in calls.filter(Q(status__in=(Call.Status.OPEN, Call.Status.MISSED)) ^ Q(met=None)):
        yield f"{call} is {call.status}, which does not agree with the date on which it was met."
