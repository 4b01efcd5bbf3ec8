from datetime import date

from django.db import transaction

from settlements.banking.models import AccountMapping
from settlements.kernel.errors import UserError
from settlements.kernel.months import month_of
from settlements.markets.models import Market, Participant
from settlements.markets.services import lock


@transaction.atomic
def map_account(
    market: Market,
    account: str,
    number: str,
    name: str = "",
    participant: Participant | None = None,
    effective: date | None = None,
) -> tuple[AccountMapping, bool]:
    """Give an account, and those under it, a number of the user's own. By default from the open month."""
    lock(market)
    account, month = account.strip().rstrip(":*"), month_of(effective or market.business_date)
    if not (account and number.strip()):
        raise UserError("Give both an account and its number.")
    key = {"participant": participant, "account": account}
    held = market.account_mappings.filter(**key, effective__lte=month).order_by("effective", "pk").last()
    if held and (held.number, held.name) == (number.strip(), name):
        return held, False
    return market.account_mappings.create(**key, number=number.strip(), name=name, effective=month), True
