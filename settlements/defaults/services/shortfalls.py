"""Cutting creditors when money does not come in, and making them good when it does."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db.models import F, Sum

from settlements.billing.accounts import CASH, OPERATOR
from settlements.billing.models import Cycle, Invoice, Stream
from settlements.billing.services import Books
from settlements.defaults import accounts
from settlements.defaults.models import Case, Claim, Cut, Debt, Shortfall
from settlements.defaults.rulebook import AUCTION_REVENUE_CARRIES
from settlements.defaults.rules.waterfall import pro_rata
from settlements.kernel.explain import Figure
from settlements.kernel.money import CENT, ZERO, total
from settlements.markets.rulebook import ROUNDING
from settlements.store import insert_all, update_all


def cut_creditors(books: Books, cycle: Cycle, amount: Decimal) -> Shortfall:
    """Withhold `amount` from the cycle's creditors, pro rata. The operator carries what they cannot."""
    if cycle.stream == Stream.AUCTION and books.rules[AUCTION_REVENUE_CARRIES]:
        shortfall = _open(books, books.date, ZERO, amount, cycle, on_revenue=True)
        _cover_from_operator(books, shortfall, amount)
        return shortfall
    # An uplift cycle's creditors are being refunded, and that money is already in hand.
    credits = (
        [] if cycle.stream == Stream.UPLIFT else books.invoices(cycle.invoices.filter(amount__lt=F("paid")))
    )
    creditors = {invoice.participant.code: invoice for invoice in credits}
    owed = {code: invoice.payable for code, invoice in creditors.items()}
    whole = total(owed.values())
    borne = min(amount, whole)
    shortfall = _open(books, books.date, borne, amount - borne, cycle)
    cuts = []
    for code, share in pro_rata(borne, owed, books.rules[ROUNDING]).items():
        why = _why_cut(books, share, amount, owed[code], whole)
        books.withhold(creditors[code], share)
        cuts.append(
            Cut(
                shortfall=shortfall,
                invoice=creditors[code],
                amount=share,
                short=share,
                explanation=why.to_json(),
            )
        )
    insert_all(cuts)
    _cover_from_operator(books, shortfall, shortfall.carried, odd=borne - total(cut.amount for cut in cuts))
    return shortfall


def deepen_shortfall(books: Books, cycle: Cycle | None, amount: Decimal) -> dict[Shortfall, Decimal]:
    """More is unpaid in a closed cycle. Creditors yet to be paid are cut; the operator bears the rest."""
    if not amount:
        return {}
    first = books.market.shortfalls.filter(cycle=cycle).first() if cycle else None
    if cycle and not first:
        return {cut_creditors(books, cycle, amount): amount}
    parts = {}
    if cycle and first and cycle.stream != Stream.UPLIFT and not first.on_revenue:
        parts[first] = _cut_further(books, cycle, first, amount)
    if rest := amount - total(parts.values()):
        on_revenue, stream = bool(first and first.on_revenue), cycle.stream if cycle else ""
        parts[carried := _open(books, books.date, ZERO, rest, None, on_revenue, stream)] = rest
        _cover_from_operator(books, carried, rest)
    return {shortfall: part for shortfall, part in parts.items() if part}


def take_back_relief(books: Books, shortfall: Shortfall, most: Decimal) -> Decimal:
    """Undo up to `most` of `make_good`, as far as the creditors have not been paid yet. Returns how much."""
    if most <= 0:
        return ZERO
    operators = min(most, shortfall.carried - shortfall.operator_short)
    invoices = {one.pk: one for one in books.invoices(Invoice.objects.filter(cut__shortfall=shortfall))}
    cuts = {invoices[cut.invoice_id].participant.code: cut for cut in shortfall.cuts.defer("explanation")}
    room = {code: min(cut.amount - cut.short, invoices[cut.invoice_id].payable) for code, cut in cuts.items()}
    made_good = shortfall.amount - shortfall.carried - shortfall.creditors_short
    theirs = min(most - operators, made_good, total(room.values()))
    for code, share in pro_rata(theirs, room).items() if theirs else ():
        cuts[code].short += share
        books.withhold(invoices[cuts[code].invoice_id], share)
    update_all(list(cuts.values()), ["short"])
    shortfall.creditors_short += theirs
    shortfall.operator_short += operators
    shortfall.save(update_fields=["creditors_short", "operator_short"])
    _cover_from_operator(books, shortfall, operators)
    return operators + theirs


def _cut_further(books: Books, cycle: Cycle, shortfall: Shortfall, most: Decimal) -> Decimal:
    """Share out afresh, among the creditors still to be paid, what they are short and up to `most` more."""
    unpaid = books.invoices(cycle.invoices.filter(amount__lt=F("paid") - F("withheld")))
    creditors = {invoice.participant.code: invoice for invoice in unpaid}
    if not (more := min(most, total(invoice.payable for invoice in unpaid))):
        return ZERO
    owed = {code: -invoice.outstanding for code, invoice in creditors.items()}
    before = total(invoice.withheld for invoice in unpaid)
    shares = pro_rata(before + more, owed, books.rules[ROUNDING])
    cuts = {cut.invoice_id: cut for cut in shortfall.cuts.all()}
    for code, invoice in creditors.items():
        share = shares.get(code, ZERO)
        if change := share - invoice.withheld:
            cut = cuts.get(invoice.pk) or Cut(shortfall=shortfall, invoice=invoice, amount=ZERO)
            cut.amount, cut.short = cut.amount + change, share
            cut.explanation = _why_cut(
                books, share, before + more, owed[code], total(owed.values())
            ).to_json()
            cut.save()
            books.withhold(invoice, change)
    shortfall.amount += more
    shortfall.creditors_short += more
    shortfall.save(update_fields=["amount", "creditors_short"])
    _cover_from_operator(books, shortfall, ZERO, odd=before + more - total(shares.values()))
    return more


def _why_cut(books: Books, share: Decimal, amount: Decimal, own: Decimal, whole: Decimal) -> Figure:
    return Figure(
        "Payment cut",
        share,
        "the cycle's shortfall × own amount owed ÷ all that its creditors are owed, up to all of it",
        {"shortfall": amount, "own": own, "all creditors": whole},
        books.rules.cite(ROUNDING),
    )


def carry(books: Books, case: Case, kind: str, day: date, amount: Decimal) -> None:
    """Add a debt that is on no invoice, and so is short-paid to the operator."""
    shortfall = _open(books, day, ZERO, amount)
    debt = case.debts.create(kind=kind, date=day, amount=amount, outstanding=amount)
    debt.claims.create(holder=Claim.Holder.SHORT, shortfall=shortfall, origin=case, amount=amount)
    if kind != Debt.Kind.OPENING:  # an opening debt was funded before the books began
        _cover_from_operator(books, shortfall, amount)


def make_good(books: Books, amounts: Mapping[int, Decimal]) -> None:
    """Pass money to each shortfall, by id: to its creditors pro rata, then to the operator."""
    if not amounts:
        return
    shortfalls = list(Shortfall.objects.filter(pk__in=amounts).order_by("date", "pk"))
    short = Cut.objects.filter(shortfall__in=amounts, short__gt=0)
    invoices = {one.pk: one for one in books.invoices(Invoice.objects.filter(cut__in=short))}
    cuts: dict[int, dict[str, Cut]] = defaultdict(dict)
    for cut in short.defer("explanation"):
        cuts[cut.shortfall_id][invoices[cut.invoice_id].participant.code] = cut

    for shortfall in shortfalls:
        theirs = min(amounts[shortfall.pk], shortfall.creditors_short)
        shortfall.creditors_short -= theirs
        shortfall.operator_short -= amounts[shortfall.pk] - theirs
        owed = {code: cut.short for code, cut in cuts[shortfall.pk].items()}
        # The last of the money also clears the odd cents that rounding each line has left.
        shares = pro_rata(theirs, owed, books.rules[ROUNDING]) if shortfall.creditors_short else owed
        if theirs and not all(shares.get(code) for code in owed):
            _pass_on_one_cent(
                shares, {code: invoices[cut.invoice_id] for code, cut in cuts[shortfall.pk].items()}
            )
        for code, share in shares.items():
            cut = cuts[shortfall.pk][code]
            cut.short -= share
            books.withhold(invoices[cut.invoice_id], -share)
        _cover_from_operator(
            books, shortfall, theirs - amounts[shortfall.pk], odd=total(shares.values()) - theirs
        )
    update_all(shortfalls, ["creditors_short", "operator_short"])
    update_all([cut for by_code in cuts.values() for cut in by_code.values()], ["short"])


def still_short(case: Case) -> dict[str, Decimal]:
    """What each creditor is short on this case's account, by code. A shared cycle is split pro rata."""
    waiting = Claim.objects.filter(
        debt__case=case, holder__in=(Claim.Holder.SHORT, Claim.Holder.BILLED), amount__gt=0
    )
    own = dict(waiting.values_list("shortfall").annotate(Sum("amount")))
    cuts: dict[int, dict[str, Decimal]] = defaultdict(dict)
    rows = Cut.objects.filter(shortfall__in=own).values_list(
        "shortfall", "invoice__participant__code", "short"
    )
    for shortfall_id, code, short in rows:
        cuts[shortfall_id][code] = short
    found: dict[str, Decimal] = defaultdict(Decimal)
    for shortfall in Shortfall.objects.filter(pk__in=cuts):
        parts, amount = cuts[shortfall.pk], own[shortfall.pk]
        if amount < shortfall.creditors_short + shortfall.operator_short:
            parts = pro_rata(amount, {**parts, "": shortfall.operator_short})
        for code, part in parts.items():
            if code:
                found[code] += part
    return dict(found)


def _pass_on_one_cent(shares: dict[str, Decimal], invoices: Mapping[str, Invoice]) -> None:
    """Where rounding gives debtors all, pass a cent on: theirs is set off, and would come back for ever."""
    party = {code: invoice.participant.counter_party_id for code, invoice in invoices.items()}
    debts = Debt.objects.filter(outstanding__gt=0, case__counter_party__in=party.values())
    debtors = set(debts.values_list("case__counter_party", flat=True))
    others = sorted(code for code in invoices if party[code] not in debtors)
    if others and any(shares.values()) and not any(shares.get(code) for code in others):
        shares[max(sorted(shares), key=shares.__getitem__)] -= CENT
        shares[max(others, key=lambda code: invoices[code].withheld)] = CENT


def _open(
    books: Books,
    day: date,
    cut: Decimal,
    carried: Decimal,
    cycle: Cycle | None = None,
    on_revenue: bool = False,
    stream: str = "",
) -> Shortfall:
    return books.market.shortfalls.create(
        date=day,
        cycle=cycle,
        stream=cycle.stream if cycle else stream,
        amount=cut + carried,
        carried=carried,
        creditors_short=cut,
        operator_short=carried,
        on_revenue=on_revenue,
    )


def _cover_from_operator(books: Books, shortfall: Shortfall, carried: Decimal, odd: Decimal = ZERO) -> None:
    """The operator's and the rounding account's money stands in for the defaulter's, or is taken back."""
    source = OPERATOR["AUCTION"] if shortfall.on_revenue else CASH
    entries = {source: carried + odd, accounts.CARRIED: -carried, accounts.ROUNDING: -odd}
    books.post("shortfall", entries, str(shortfall), key=shortfall.journal_key, cause=shortfall)
