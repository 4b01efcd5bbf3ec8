"""Bank details, the participants' and the operator's. They are dated, and never changed in place."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils.crypto import salted_hmac

from settlements.banking.models import BankDetails, OperatorDetails
from settlements.banking.rules import bank_numbers
from settlements.kernel.approvals import needs_approval
from settlements.kernel.errors import UserError
from settlements.markets.models import Market, Participant
from settlements.markets.services import lock
from settlements.notices.services import notify


def details_on(market: Market, day: date) -> dict[int, BankDetails]:
    """Those in force, by participant's id."""
    rows = market.bank_details.filter(effective__lte=day).order_by("effective", "pk")
    return {row.participant_id: row for row in rows}


def operator_details_on(market: Market, day: date) -> OperatorDetails | None:
    return market.operator_details.filter(effective__lte=day).order_by("effective", "pk").last()


def participants_by_account(market: Market) -> dict[str, list[Participant]]:
    """Every account ever on file, by `account_key`. Participants may share one."""
    found: dict[str, list[Participant]] = defaultdict(list)
    for row in market.bank_details.select_related("participant__counter_party").order_by("pk"):
        if row.participant not in (owners := found[account_key(row.account_number)]):
            owners.append(row.participant)
    return dict(found)


def participant_by_account(market: Market, number: str) -> Participant | None:
    """The one participant that has had this account. For many, use `participants_by_account`."""
    owners = participants_by_account(market).get(account_key(number), [])
    return owners[0] if len(owners) == 1 else None


def account_key(number: str) -> str:
    """Banks pad account numbers with zeros."""
    return bank_numbers.bare(number).lstrip("0")


@transaction.atomic
def record_bank_details(
    participant: Participant,
    routing_number: str,
    account_number: str,
    account_name: str = "",
    bank_name: str = "",
    effective: date | None = None,
    takes_collateral: bool = False,
) -> tuple[BankDetails, bool]:
    """Record where a participant is paid, by default from the open day, and say whether that is new."""
    market = lock(participant.market)
    effective = effective or market.business_date
    content = {
        "routing_number": bank_numbers.routing_number(routing_number),
        "account_number": bank_numbers.account_number(account_number),
        "account_name": account_name.strip() or participant.name[:140] or participant.code,
        "bank_name": bank_name.strip(),
        "takes_collateral": takes_collateral,
    }
    held = participant.bank_details.filter(effective__lte=effective).order_by("effective", "pk").last()
    if held and _same(held, content):
        return held, False
    row = market.bank_details.create(participant=participant, effective=effective, **content)
    where = f"{row.account_name}'s account ending {row.account_ending} at {row.routing_number}"
    also = ", and return its Counter-Party's collateral there" if takes_collateral else ""
    instead = f", in place of the account ending {held.account_ending}" if held else ""
    # The proposal keeps these values, so it gets a keyed digest and not the number.
    digest = salted_hmac("banking.account", row.account_number, algorithm="sha256").hexdigest()
    needs_approval(
        f"Pay {participant} from {effective} to {where}{instead}{also}",
        "banking.bank_details",
        participant=participant.code,
        effective=effective,
        **content | {"account_number": digest},
    )
    body = f"From {effective}, {participant} is paid to {where}. If you did not ask for this, say so at once."
    reference = f"{participant.code}/{participant.bank_details.count()}"
    data = {"participant": participant.code, "effective": effective, "account_ending": row.account_ending}
    subject = f"Bank account of {participant}"
    notify(participant.counter_party, "bank_details", reference, subject, body, about=row, data=data)
    return row, True


@transaction.atomic
def record_operator_details(
    market: Market,
    name: str,
    address: str,
    routing_number: str,
    account_number: str,
    bank_name: str = "",
    instructions: str = "",
    effective: date | None = None,
) -> tuple[OperatorDetails, bool]:
    """Invoices that are issued already keep what they showed, whatever `effective` is."""
    lock(market)
    effective = effective or market.business_date
    if not (name.strip() and address.strip()):
        raise UserError("Give the operator's name and address.")
    content = {
        "name": name.strip(),
        "address": address.strip(),
        "routing_number": bank_numbers.routing_number(routing_number),
        "account_number": bank_numbers.account_number(account_number),
        "bank_name": bank_name.strip(),
        "instructions": instructions.strip(),
    }
    if (held := operator_details_on(market, effective)) and _same(held, content):
        return held, False
    latest = market.invoices.aggregate(last=Max("pk", default=0))["last"]
    row = market.operator_details.create(effective=effective, after_invoice=latest, **content)
    needs_approval(
        f"From {effective}, have invoices say: {' '.join(instruction_lines(row))}",
        "banking.operator_details",
        effective=effective,
        **content,
    )
    return row, True


def instruction_lines(details: OperatorDetails) -> list[str]:
    bank = f"{details.bank_name}, " if details.bank_name else ""
    lines = [
        f"{details.name}, {details.address.rstrip('.')}.",
        f"Pay by wire to {bank}routing number {details.routing_number}, account {details.account_number}.",
        details.instructions,
    ]
    return [line for line in lines if line]


def _same(row: object, content: Mapping[str, Any]) -> bool:
    return all(getattr(row, name) == value for name, value in content.items())
