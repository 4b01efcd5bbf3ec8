"""Journals that staff post by hand, among the operator's own accounts."""

import re
from collections.abc import Mapping
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from settlements.billing.models import ManualJournal
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.kernel.money import dollars, require_amount, total
from settlements.ledger.chart import AccountType, OwnerType, classify, is_controlled
from settlements.ledger.services import post
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store import require_same

KIND = "manual"
_CODE = re.compile(r"[a-z][a-z0-9_]{0,59}(:[a-z0-9_]{1,60}){0,2}")


@transaction.atomic
def post_manual_journal(
    market: Market,
    reference: str,
    amounts: Mapping[str, Decimal],
    reason: str,
    *,
    requested_by: User | None = None,
    approved_by: User | None = None,
) -> tuple[ManualJournal, bool]:
    """Post `amounts`, by account and with debits positive, on the open day. Also says whether it is new."""
    lock(market)
    amounts = {code: require_amount(amounts[code]) for code in sorted(amounts)}
    content = {
        "amounts": {code: f"{amount:.2f}" for code, amount in amounts.items()},
        "reason": reason.strip(),
    }
    if stored := market.manual_journals.filter(reference=reference).first():
        require_same(stored, content)
        return stored, False
    if not content["reason"]:
        raise UserError(f"Give a reason for journal {reference}.")
    if len(amounts) < 2 or not all(amounts.values()):
        raise UserError("A journal needs two accounts or more, each with an amount other than 0.")
    if off := total(amounts.values()):
        raise UserError(f"Journal {reference} is {dollars(abs(off))} out of balance. A credit is negative.")
    for code in amounts:
        _require_free(code)
    opened = set(market.accounts.filter(code__in=amounts).values_list("code", flat=True))
    lines = "; ".join(
        f"{'debit' if amount > 0 else 'credit'} {code}{'' if code in opened else ' (a new account)'} "
        f"{dollars(abs(amount))}"
        for code, amount in amounts.items()
    )
    words = f"Post manual journal {reference}: {lines}. Reason: {content['reason']}"
    needs_approval(words, "billing.manual_journal", reference=reference, **content)
    entered = market.manual_journals.create(
        reference=reference,
        date=market.business_date,
        requested_by=requested_by,
        approved_by=approved_by,
        **content,
    )
    post(market, entered.date, KIND, entered.reason, amounts, key=(reference,), once=True, cause=entered)
    return entered, True


def _require_free(code: str) -> None:
    account = classify(code)
    if account.owner_type != OwnerType.OPERATOR:
        raise UserError(
            f"{code} is not the operator's own. Use a miscellaneous invoice to bill a participant."
        )
    if is_controlled(code):
        raise UserError(f"{code} follows records of its own, so a manual journal cannot move it.")
    if account.type == AccountType.UNCLASSIFIED or not _CODE.fullmatch(code):
        raise UserError(f"There is no account {code!r}. A new one is named like operator:bank_fees.")
