"""The ledger. PostgreSQL itself refuses an unbalanced journal, and any change to a posted one."""

import pgtrigger
from django.apps import apps
from django.db import models
from django.db.models import Q

from settlements.ledger.chart import AccountType, OwnerType
from settlements.markets.models import Market
from settlements.store import KeyField, MoneyField, append_only


class Account(models.Model):
    """An account has no balance column, as every posting would queue on it. Its balance is its entries."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="accounts", db_index=False)
    code = KeyField(max_length=200)
    type = models.CharField(max_length=16, choices=AccountType, default=AccountType.UNCLASSIFIED)
    owner_type = models.CharField(max_length=16, choices=OwnerType, default=OwnerType.OPERATOR)
    owner = KeyField(
        max_length=200, blank=True, help_text="The code of the participant or Counter-Party whose it is."
    )

    class Meta:
        constraints = [models.UniqueConstraint("market", "code", name="account_code_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return self.code


class Journal(models.Model):
    """One event. Journals from before there were keys have no key or cause, and may hold several events."""

    REVERSAL = "reversal"

    market = models.ForeignKey(Market, models.PROTECT, related_name="journals", db_index=False)
    date = models.DateField(help_text="The business date on which it was posted.")
    kind = models.CharField(max_length=64)
    memo = models.TextField(blank=True)
    size = models.PositiveIntegerField(help_text="Its number of entries; none can be added later.")
    posted = models.DateTimeField(auto_now_add=True)
    key = models.TextField(  # noqa: DJ001  (nulls do not collide in the unique index)
        null=True, blank=True, db_collation="C", help_text="Names the event, and is unique in the market."
    )
    cause_type = KeyField(
        max_length=100, blank=True, help_text="The kind of row that caused it, such as billing.payment."
    )
    cause_id = models.BigIntegerField(null=True, blank=True, help_text="The id of the row that caused it.")
    reverses = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="reversals", db_index=False
    )
    reason = models.TextField(blank=True, help_text="Why it reverses another journal.")

    class Meta:
        constraints = [
            models.UniqueConstraint("market", "key", name="journal_key_once"),
            models.UniqueConstraint(
                "reverses", condition=Q(reverses__isnull=False), name="journal_reversed_once"
            ),
            models.CheckConstraint(condition=Q(reverses=None) | ~Q(reason=""), name="reversal_has_reason"),
        ]
        indexes = [
            models.Index("market", "date", name="journal_by_date"),
            models.Index("cause_id", "cause_type", name="journal_by_cause"),
        ]
        triggers = [
            *append_only(),
            pgtrigger.Trigger(
                name="balances",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                timing=pgtrigger.Deferred,
                func="""
                    IF (SELECT count(*) < 2 OR count(*) <> NEW.size OR sum(amount) <> 0
                        FROM ledger_entry WHERE journal_id = NEW.id) THEN
                        RAISE EXCEPTION 'Journal % does not balance', NEW.id
                            USING ERRCODE = 'check_violation';
                    END IF;
                    RETURN NULL;
                """,
            ),
            pgtrigger.Trigger(
                name="outdates_closing_balances",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                level=pgtrigger.Statement,
                referencing=pgtrigger.Referencing(new="added"),
                declare=[("earliest", "record")],
                func="""
                    FOR earliest IN SELECT market_id, min(date) AS date FROM added GROUP BY market_id LOOP
                        DELETE FROM ledger_closingbalance
                        WHERE market_id = earliest.market_id AND date >= earliest.date;
                    END LOOP;
                    RETURN NULL;
                """,
            ),
        ]

    def __str__(self) -> str:
        return f"Journal {self.pk}"

    @property
    def cause_model(self) -> type[models.Model] | None:
        return apps.get_model(self.cause_type) if self.cause_type else None

    @property
    def cause(self) -> models.Model | None:
        model = self.cause_model
        return model._default_manager.filter(pk=self.cause_id).first() if model else None


class Entry(models.Model):
    journal = models.ForeignKey(Journal, models.PROTECT, related_name="entries")
    account = models.ForeignKey(Account, models.PROTECT, related_name="entries", db_index=False)
    amount = MoneyField(help_text="A debit is positive: it is owed to the operator, or held by it.")
    memo = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "entries"
        indexes = [models.Index("account", "journal", name="entry_by_account")]
        triggers = [
            *append_only(),
            pgtrigger.Trigger(
                name="journal_not_full",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                level=pgtrigger.Statement,
                referencing=pgtrigger.Referencing(new="added"),
                func="""
                    IF EXISTS (
                        SELECT FROM (SELECT DISTINCT journal_id AS id FROM added) AS touched
                        WHERE (SELECT count(*) FROM ledger_entry WHERE journal_id = touched.id)
                            > coalesce((SELECT size FROM ledger_journal WHERE id = touched.id), 0)
                    ) THEN
                        RAISE EXCEPTION 'Cannot add to a posted journal' USING ERRCODE = 'check_violation';
                    END IF;
                    RETURN NULL;
                """,
            ),
        ]

    def __str__(self) -> str:
        return f"Entry {self.pk}"


class ClosingBalance(models.Model):
    """An account's balance at the end of a closed day on which it had entries."""

    market = models.ForeignKey(Market, models.PROTECT, related_name="closing_balances", db_index=False)
    account = models.ForeignKey(Account, models.PROTECT, related_name="closing_balances", db_index=False)
    date = models.DateField()
    balance = MoneyField(help_text="A debit is positive.")

    class Meta:
        constraints = [models.UniqueConstraint("account", "date", name="closing_balance_once")]
        indexes = [models.Index("market", "date", name="closing_balance_by_date")]
        triggers = [
            # Only the journal's trigger removes any. Emptying the table is harmless: a close refills it.
            pgtrigger.Protect(
                name="kept",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Condition("pg_trigger_depth() = 0"),
            )
        ]

    def __str__(self) -> str:
        return f"Closing balance of {self.date}"
