from typing import NamedTuple

from django.db.models import Prefetch

from settlements.banking.models import PaymentRun, WireLine, WireStatus
from settlements.banking.rules.payment_files import Account, Transfer, as_csv, as_pain, plain
from settlements.banking.services.details import operator_details_on
from settlements.banking.services.runs import left_out
from settlements.kernel.errors import UserError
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
    day, name = calendars_for(market).bank.roll(run.released), f"{market.code}-{run.reference}"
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
