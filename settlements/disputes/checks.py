"""What a dispute says was granted is held to its remedies, and those to the invoices."""

from collections.abc import Iterator

from django.db.models import F, Sum

from settlements.kernel.money import ZERO, dollars
from settlements.markets.checks import books_check
from settlements.markets.models import Market


@books_check("disputes")
def grants_agree_with_their_remedies(market: Market) -> Iterator[str]:
    disputes = market.disputes.annotate(remedied=Sum("remedies__amount", default=ZERO))
    for one in disputes.exclude(granted=F("remedied")):
        yield f"{one} was granted {dollars(one.granted)}, but its remedies come to {dollars(one.remedied)}."
    for remedy in market.remedies.exclude(invoice=None).select_related("statement__item", "charge__item"):
        carrier = remedy.statement or remedy.charge
        if not (carrier and carrier.item and carrier.item.invoice_id == remedy.invoice_id):
            yield f"{remedy} is said to be on {remedy.invoice}, which has no line for it."
