"""Giving uplift back: a credit note where it is unpaid, a refund where it was paid."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from decimal import Decimal

from django.db.models import F, Q, Sum

from settlements.billing.accounts import CASH
from settlements.billing.models import Invoice, Item, PaidBy, Source
from settlements.billing.services import Books, add_items
from settlements.defaults import accounts
from settlements.defaults.models import Charge, Claim, Event, Levy
from settlements.defaults.rules.shares import REST
from settlements.defaults.rules.waterfall import by_tiers
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, total
from settlements.markets.rulebook import ROUNDING
from settlements.store import insert_all, update_all

REFUND = "uplift_refund"
WAITING = (Claim.Holder.SHORT, Claim.Holder.BILLED)

Tiers = tuple[dict[str, Decimal], dict[str, Decimal]]


def unpaid_uplift(levy_ids: Collection[int]) -> dict[int, Tiers]:
    """Each levy's overdue charges, by participant: the part that creditors are still short of, and all.

    Uplift is given back in that order, so that nobody is refunded while its creditors are waiting.
    """
    tiers: dict[int, Tiers] = defaultdict(lambda: ({}, {}))
    debt = "item__invoice__debt"
    overdue = Charge.objects.filter(levy__in=levy_ids, **{f"{debt}__outstanding__gt": 0})
    short = Sum(f"{debt}__claims__amount", filter=Q(**{f"{debt}__claims__holder__in": WAITING}), default=ZERO)
    rows = overdue.values_list(
        "levy", "participant__code", F("amount") - F("returned"), f"{debt}__outstanding"
    )
    for levy_id, code, standing, unpaid, waiting in rows.annotate(waiting=short):
        tiers[levy_id][0][code], tiers[levy_id][1][code] = min(standing, waiting), min(standing, unpaid)
    return tiers


def return_uplift(books: Books, amounts: Mapping[int, Decimal]) -> dict[int, Decimal]:
    """Give back so much of each levy, by id. Returns what credit notes took off each invoice, by id."""
    if not amounts:
        return {}
    levies = list(Levy.objects.filter(pk__in=amounts).select_related("case", "uplift_set").order_by("pk"))
    standing = Charge.objects.filter(levy__in=amounts, returned__lt=F("amount"))
    unpaid = books.invoices(
        Invoice.objects.filter(amount__gt=F("paid"), pk__in=standing.values("item__invoice"))
    )
    invoices, overdue = {invoice.pk: invoice for invoice in unpaid}, unpaid_uplift(amounts)
    charges: dict[int, dict[str, Charge]] = defaultdict(dict)
    for row in standing.annotate(code=F("participant__code"), invoice_id=F("item__invoice")):
        charges[row.levy_id][row.code] = row

    credited: dict[int, Decimal] = defaultdict(Decimal)
    refunds: dict[tuple[int, str], list[Figure]] = defaultdict(list)
    for levy in levies:
        amount, before = amounts[levy.pk], levy.amount - levy.returned
        limits = {code: charge.amount - charge.returned for code, charge in charges[levy.pk].items()}
        limits[REST] = levy.outside
        levy.returned += amount
        tiers = (*overdue[levy.pk], limits)
        shares = limits if amount == before else by_tiers(amount, tiers, books.rules[ROUNDING])
        outside = shares.get(REST, ZERO)
        levy.outside -= outside
        entries = {CASH: -outside, accounts.OUTSIDE: outside}
        books.post("uplift_outside", entries, str(levy), key=levy.journal_key, cause=levy)
        for code, share in shares.items():
            if code == REST:
                continue
            charge = charges[levy.pk][code]
            charge.returned += share
            invoice = invoices.get(vars(charge)["invoice_id"])
            note = min(share, invoice.outstanding) if invoice else ZERO
            if invoice and note:
                books.apply(invoice, note, PaidBy.CREDIT_NOTE, accounts.UPLIFT)
                credited[invoice.pk] += note
            if share > note:
                inputs = {"given back": amount, "own charge": limits[code], "all charges": before}
                formula = "what is given back, after any unpaid uplift is cancelled, by each charge's share"
                why = Figure(str(levy.uplift_set), note - share, formula, {**inputs, "credit note": note})
                refunds[charge.participant_id, levy.case.reference].append(why)
        odd = amount - total(shares.values())
        entries = {CASH: -odd, accounts.ROUNDING: odd}
        books.post("uplift_rounding", entries, str(levy), key=levy.journal_key, cause=levy)

    update_all(levies, ["returned", "outside"])
    update_all([charge for by_code in charges.values() for charge in by_code.values()], ["returned"])
    add_items(
        books.market, [_refund(books, *key, parts) for key, parts in sorted(refunds.items())], books.day
    )
    insert_all([_event(books, levy, amounts[levy.pk]) for levy in levies])
    return credited


def _refund(books: Books, participant_id: int, case: str, parts: list[Figure]) -> Item:
    why = Figure("Refund of uplift", total(part.value for part in parts), "sum over the sets", parts=parts)
    return Item(
        participant_id=participant_id,
        source=Source.UPLIFT,
        kind=REFUND,
        operating_day=books.date,
        amount=why.value,
        description=f"Refund of uplift for default {case}",
        explanation=why.to_json(),
    )


def _event(books: Books, levy: Levy, amount: Decimal) -> Event:
    memo = f"Given back to those charged in set {levy.uplift_set.number}."
    return Event(case=levy.case, date=books.date, kind=Event.Kind.UPLIFT_RETURNED, amount=amount, memo=memo)
