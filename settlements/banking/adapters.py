"""Banking's answers to the apps below."""

from collections.abc import Sequence

from settlements.banking.models import OperatorDetails
from settlements.banking.services.details import instruction_lines
from settlements.billing.models import Invoice


def payment_instructions(invoices: Sequence[Invoice]) -> dict[int, list[str]]:
    markets = {invoice.market_id for invoice in invoices}
    newest_first = list(OperatorDetails.objects.filter(market__in=markets).order_by("-effective", "-pk"))
    found = {}
    for invoice in (invoice for invoice in invoices if not invoice.moved_in):
        for one in newest_first:
            on_file = one.market_id == invoice.market_id and one.after_invoice < invoice.pk
            if on_file and one.effective <= invoice.issued:
                found[invoice.pk] = instruction_lines(one)
                break
    return found
