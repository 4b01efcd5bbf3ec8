"""What the bank says has happened, and what each of its entries is in the books."""

from typing import Any

from django.db import models
from django.db.models import Q

from settlements.banking.models.payouts import Wire
from settlements.billing.models import CollateralMovement, Payment
from settlements.kernel.money import ZERO, dollars
from settlements.ledger.models import Journal
from settlements.markets.models import Market, Participant
from settlements.store import KeyField, MoneyField, frozen_except


class BankStatement(models.Model):
    """One account's part of a file."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="bank_statements")
    account = KeyField(max_length=64, blank=True)
    date = models.DateField()
    format = models.CharField(max_length=12)
    intraday = models.BooleanField(default=False)
    opening = MoneyField("opening balance", null=True, blank=True)
    closing = MoneyField("closing balance", null=True, blank=True)
    file = models.TextField()
    digest = KeyField(max_length=64, editable=False)
    withdrawn = models.DateField(null=True, blank=True, help_text="When its import was undone.")

    class Meta:
        triggers = frozen_except("withdrawn")

    def __str__(self) -> str:
        return f"Bank statement {f'of {self.account} ' if self.account else ''}for {self.date}"


class EntryStatus(models.TextChoices):
    PENDING = "pending", "Pending at the bank"
    WAITING = "waiting", "Waiting for its day"
    MATCHED = "matched"
    SUSPENSE = "suspense", "In suspense"
    SUPERSEDED = "superseded", "Was pending, and has settled"
    WITHDRAWN = "withdrawn"


# Of entries: the bank has booked them.
AT_BANK = Q(status__in=[EntryStatus.WAITING, EntryStatus.MATCHED, EntryStatus.SUSPENSE])


class BankEntry(models.Model):
    market = models.ForeignKey(Market, models.PROTECT, related_name="bank_entries", db_index=False)
    statement = models.ForeignKey(
        BankStatement, models.PROTECT, related_name="entries", help_text="The first that showed it."
    )
    row = models.PositiveIntegerField(help_text="Its place in that statement's file.")
    number = KeyField(max_length=32, help_text="Names it here, as not every bank gives a reference.")
    account = KeyField(max_length=64, blank=True)
    date = models.DateField()
    amount = MoneyField(help_text="Positive if received.")
    reference = KeyField("bank's reference", max_length=140, blank=True)
    sender_reference = KeyField("sender's reference", max_length=140, blank=True)
    text = models.TextField(blank=True)
    other_account = KeyField(max_length=64, blank=True, help_text="The payer's, or the payee's.")
    batch = KeyField(max_length=140, blank=True, help_text="The bank's entry that this is a part of.")
    returned = models.BooleanField(default=False, help_text="The bank marks it as a return or a reversal.")
    mixed = models.BooleanField(default=False, help_text="It holds several transfers, with no amounts.")

    status = models.CharField(max_length=12, choices=EntryStatus)
    participant = models.ForeignKey(
        Participant, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    in_suspense = MoneyField(default=ZERO, help_text="Signed like the amount.")
    note = models.TextField(blank=True, help_text="Why it is in suspense.")
    to_reverse = models.JSONField(default=list, blank=True, help_text="The payments that it seems to return.")
    settled_as = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    class Meta:
        verbose_name_plural = "bank entries"
        constraints = [
            models.UniqueConstraint("market", "number", name="bank_entry_once"),
            models.CheckConstraint(
                condition=Q(in_suspense__gte=0, in_suspense__lte=models.F("amount"))
                | Q(in_suspense__lte=0, in_suspense__gte=models.F("amount")),
                name="bank_entry_not_overcleared",
            ),
        ]
        indexes = [
            models.Index("market", "date", "amount", name="bank_entry_by_date"),
            models.Index("market", condition=Q(status__in=["waiting", "suspense"]), name="bank_entry_open"),
        ]
        triggers = frozen_except("status", "participant", "in_suspense", "note", "to_reverse", "settled_as")

    def __str__(self) -> str:
        return f"Bank entry {self.number}"


class MatchKind(models.TextChoices):
    PAYMENT = "payment", "Booked as a payment"
    COLLATERAL = "collateral", "Posted as collateral"
    ON_BOOKS = "on_books", "Already on the books"
    WIRE = "wire", "A wire of a payment run"
    OFFSET = "offset", "A receipt and its return"
    TO_SENDER = "to_sender", "Returned to its sender"
    FEE = "fee", "Bank fee"
    INTEREST = "interest", "Bank interest"


def _link(model: type[models.Model], name: str = "bank_matches") -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(model, models.PROTECT, null=True, blank=True, related_name=name)


class BankMatch(models.Model):
    """What an entry, or a part of it, is in the books."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="bank_matches")
    entry = models.ForeignKey(BankEntry, models.PROTECT, related_name="matches")
    date = models.DateField(help_text="The business date on which it was made.")
    kind = models.CharField(max_length=12, choices=MatchKind)
    amount = MoneyField(help_text="Signed like the entry.")
    reason = models.TextField()
    from_suspense = models.BooleanField(default=False)
    payment = _link(Payment)
    movement = _link(CollateralMovement)
    wire = _link(Wire)
    journal = _link(Journal)
    other_entry = _link(BankEntry, "+")
    keyed_as = KeyField(max_length=200, blank=True, help_text="The reference under which it was later keyed.")
    undone = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "bank matches"
        triggers = frozen_except("keyed_as", "undone")

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {dollars(self.amount)}"
