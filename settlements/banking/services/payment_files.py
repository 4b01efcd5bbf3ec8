from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet

from settlements.banking.models import MatchKind, PaymentRun, Wire, WireLine, WireStatus
from settlements.banking.rules.payment_files import Account, Transfer, as_csv, as_pain, plain
from settlements.banking.services.details import details_on, operator_details_on
from settlements.banking.services.runs import left_out
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars
from settlements.kernel.months import ONE_DAY
from settlements.ledger.services import journals_of
from settlements.markets.services import calendars_for

PAIN, CSV = FORMATS = "pain.001", "csv"


class PaymentFile(NamedTuple):
    content: bytes
    name: str
    content_type: str
    warnings: list[str]


def payment_file(run: PaymentRun, format: str = PAIN) -> PaymentFile:
    """The wires that the bank has not shown yet, so that a later copy cannot pay the others twice."""
    market = run.market
    if not run.released:
        raise UserError(f"{run} has not been released, so it has no file yet.")
    lines = Prefetch("lines", WireLine.objects.order_by("pk"))
    going = run.wires.filter(status=WireStatus.SENT).select_related("details", "participant", "counter_party")
    transfers = [
        Transfer(
            wire.reference,
            wire.payee,
            Account(to.account_name, to.routing_number, to.account_number),
            wire.amount,
            list(dict.fromkeys(line.reference for line in wire.lines.all() if line.amount)),
        )
        for wire in going.prefetch_related(lines).order_by("reference")
        if (to := wire.details)
    ]
    warnings = left_out(run)
    if seen := run.wires.exclude(details=None).exclude(confirmed=None, returned=None).count():
        warnings.append(f"Wires left out because the bank has shown them already: {seen:,}.")
    if not transfers:
        raise UserError(" ".join([f"{run} has no wire to send.", *warnings]))
    warnings += [*_changed_since(run, going), *_returns_to_send(run)]
    # A live market's day has ended when it closes, and banks refuse a date that has passed.
    earliest = max(run.released, run.date + ONE_DAY) if market.live else run.released
    day, name = calendars_for(market).bank.roll(earliest), f"{market.code}-{run.reference}"
    if format == CSV:
        return PaymentFile(as_csv(day, transfers), f"{name}.csv", "text/csv", warnings)
    payer = operator_details_on(market, run.released) or operator_details_on(market, market.business_date)
    if payer is None:
        raise UserError("A pain.001 file names the account that pays. Record the payment instructions first.")
    message = f"{plain(market.code, 23)}-{run.reference}"
    content = as_pain(
        message, day, Account(payer.name, payer.routing_number, payer.account_number), transfers
    )
    return PaymentFile(content, f"{name}.xml", "application/xml", warnings)


def _changed_since(run: PaymentRun, going: QuerySet[Wire]) -> Iterator[str]:
    """A released wire never changes, since the bank may have it. So staff must decide."""
    advice = "Hold the wire, unless the bank has it already."
    lines = WireLine.objects.filter(wire__in=going)
    taken_off = set(lines.values_list("journal", flat=True))
    reversed_ = lines.filter(journal__reversals__isnull=False).order_by("pk")
    for wire, reference, amount, reversal in reversed_.values_list(
        "wire__reference", "reference", "amount", "journal__reversals"
    ):
        if reversal not in taken_off:
            yield f"Wire {wire} pays {dollars(amount)} for {reference}, which has been reversed. {advice}"
    details = details_on(run.market, run.market.business_date)
    for one in going.order_by("reference"):
        accounts = filter(None, (one.details, details.get(one.participant_id or 0)))
        if len({(each.routing_number, each.account_number) for each in accounts}) > 1:
            yield f"{one} goes to an account that {one.payee} has replaced. {advice}"


def _returns_to_send(run: PaymentRun) -> Iterator[str]:
    """A statement does not give a sender's bank, so these can be in no file."""
    standing = run.market.bank_matches.filter(undone=None)
    for match in standing.filter(kind=MatchKind.TO_SENDER).select_related("entry").order_by("pk"):
        if not standing.filter(journal__in=journals_of(match)).exists():
            yield (
                f"The return of {dollars(match.amount)} of {match.entry} to its sender is in no file, "
                "and the bank has not shown it. Ask the bank to send it back, unless you have."
            )
