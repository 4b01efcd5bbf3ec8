"""An invoice and a collateral call, each with the way to meet it."""

from typing import Any

from django.http import HttpRequest

from credit.models import Call
from settlements.access.callers import CREDIT, SETTLEMENT, Caller
from settlements.billing.models import CollateralMovement, Invoice, Payment
from settlements.billing.services.collateral import collateral_held
from settlements.defaults.models import Cut
from settlements.defaults.services import repayments_of
from settlements.web.admin import ResourceAdmin, button
from settlements.web.display import action_url


class InvoiceAdmin(ResourceAdmin):
    model = Invoice
    row_template = "console/invoice.html"

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        if not (row and row.outstanding > 0 and caller.has(SETTLEMENT)):
            return super().buttons(caller, row)
        filled = {"participant": row.participant, "invoice": row.number, "amount": row.outstanding}
        pay = action_url(Payment, "create", market=row.market, **filled)
        return [button("Post a payment", pay), *super().buttons(caller, row)]

    def row_context(self, request: HttpRequest, row: Invoice) -> dict[str, Any]:
        cut = Cut.objects.filter(invoice=row).first() if row.amount < 0 else None
        repayments = [{"date": day, "paid": amount} for day, amount in repayments_of(cut)] if cut else []
        return super().row_context(request, row) | {"cut": cut, "repayments": repayments}


class CallAdmin(ResourceAdmin):
    model = Call

    def buttons(self, caller: Caller, row: Any) -> list[dict[str, Any]]:
        if not (row and row.met is None and caller.has(CREDIT)):
            return super().buttons(caller, row)
        party = row.counter_party.merged_into or row.counter_party
        # What it holds now has part postings in it, and any draw since the call.
        short = row.target - collateral_held(row.market, [party.code]).get(party.code, 0)
        filled = {"counter_party": party, "amount": min(short, row.amount) if short > 0 else None}
        post = action_url(CollateralMovement, "create", market=row.market, **filled)
        return [button("Post collateral", post), *super().buttons(caller, row)]
