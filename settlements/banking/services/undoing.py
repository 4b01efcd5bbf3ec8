"""Undoing an import of bank statements. Its rows stay on file, and count for nothing."""

from django.db.models import Q, QuerySet

from settlements.banking.models import BankEntry, BankMatch, BankStatement, EntryStatus, MatchKind
from settlements.banking.services.clerk import Clerk
from settlements.banking.services.suspense import put_back
from settlements.banking.services.wires import forget_showing, return_stands
from settlements.billing.correcting import Change
from settlements.billing.services.reversals import reverse_collateral, reverse_payments
from settlements.kernel.money import ZERO, dollars, total
from settlements.ledger.services import journals_by_cause, post_all, reversal_drafts


def withdraw_statements(change: Change, statements: QuerySet[BankStatement]) -> None:
    if count := statements.filter(withdrawn=None).update(withdrawn=change.date):
        change.say(f"Bank statements withdrawn: {count:,}.")


def withdraw_entries(change: Change, wanted: QuerySet[BankEntry]) -> None:
    market = change.market
    if not (amounts := dict(wanted.exclude(status=EntryStatus.WITHDRAWN).values_list("pk", "amount"))):
        return
    ids = list(amounts)
    matches = BankMatch.objects.filter(entry__in=ids, undone=None)
    for match in matches.filter(kind=MatchKind.TO_SENDER).select_related("entry").order_by("pk"):
        change.cannot(f"{match.entry} was returned to its sender. Put it back into suspense first.")
    clerk = Clerk(market)
    for match in BankMatch.objects.filter(other_entry__in=ids, undone=None).exclude(entry__in=ids):
        put_back(clerk, match.entry, match, "The entry that it cancelled out was withdrawn.")
        change.say(f"{match.entry} is in suspense again.")
    clerk.write()

    # What staff have keyed as well stands on their word.
    payments = list(matches.filter(kind=MatchKind.PAYMENT, keyed_as="").values_list("payment", flat=True))
    movements = list(matches.filter(kind=MatchKind.COLLATERAL).values_list("movement", flat=True))
    keyed = matches.filter(Q(kind=MatchKind.ON_BOOKS) | ~Q(keyed_as="")).count()
    wires = [_forget(change, one) for one in matches.filter(kind=MatchKind.WIRE).order_by("-pk")]
    matches.update(undone=change.date)
    entries = market.bank_entries
    entries.filter(pk__in=ids).update(status=EntryStatus.WITHDRAWN, in_suspense=ZERO, to_reverse=[], note="")
    settled = entries.filter(settled_as__in=ids, status=EntryStatus.SUPERSEDED)
    settled.update(status=EntryStatus.PENDING, settled_as=None)
    journals = [journal for own in journals_by_cause(BankEntry, ids).values() for journal in own]
    drafts = reversal_drafts(journals, change.reason)
    for draft, journal in zip(drafts, journals, strict=True):
        draft.cause = BankEntry(pk=journal.cause_id)
    post_all(market, change.date, drafts)

    change.say(f"Bank entries withdrawn: {len(ids):,}, which come to {dollars(total(amounts.values()))}.")
    if keyed:
        change.say(f"What was on the books apart from them stays there: {keyed:,} matches.")
    change.say_each(wires, "wires were shown by them")
    if payments:
        reverse_payments(change, market.payments.filter(pk__in=payments))
    if movements:
        reverse_collateral(change, market.collateral_movements.filter(pk__in=movements))


def _forget(change: Change, match: BankMatch) -> str:
    assert match.wire is not None
    returned = match.amount > 0
    stands = returned and return_stands(match.wire, match.amount)
    return stands or forget_showing(change.market, match.wire, returned=returned)
