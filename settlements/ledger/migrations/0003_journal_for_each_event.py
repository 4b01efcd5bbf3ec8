from typing import Any

import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import settlements.store.fields

# The chart of accounts as it stood: a pattern whose one group is the owner's code, the type, and whose it is.
CHART = [
    (r"(?:cash|instruments)()", "asset", "operator"),
    (r"participant:(.*)", "asset", "participant"),
    (r"prepaid:(.*)", "liability", "participant"),
    (r"collateral:(?:cash|letter_of_credit|surety_bond):(.*)", "liability", "counter_party"),
    (r"default:(.*)", "asset", "counter_party"),
    (r"gains_held:(.*)", "liability", "counter_party"),
    (r"fund:.*()", "liability", "operator"),
    (r"operator:(?:auction_revenue|interest)()", "income", "operator"),
    (r"operator:(?:carried_shortfall|default_rounding)()", "equity", "operator"),
    (r"operator:performance:(?:holdback|undistributed)()", "liability", "operator"),
    (r"operator:.*()", "clearing", "operator"),
]


def classify_accounts(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute("ALTER TABLE ledger_account DISABLE TRIGGER USER")
    for pattern, account_type, owner_type in CHART:
        schema_editor.execute(
            "UPDATE ledger_account SET type = %s, owner_type = %s, owner = substring(code FROM %s)"
            " WHERE type = 'unclassified' AND code ~ %s",
            [account_type, owner_type, f"^{pattern}$", f"^{pattern}$"],
        )
    schema_editor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # a table with checks pending cannot be altered
    schema_editor.execute("ALTER TABLE ledger_account ENABLE TRIGGER USER")


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0002_byte_order"),
        ("markets", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ClosingBalance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                (
                    "balance",
                    settlements.store.fields.MoneyField(
                        decimal_places=2, help_text="A debit is positive.", max_digits=20
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="account",
            name="owner",
            field=settlements.store.fields.KeyField(
                db_collation="C",
                blank=True,
                help_text="The code of the participant or Counter-Party whose it is.",
                max_length=200,
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="owner_type",
            field=models.CharField(
                choices=[
                    ("operator", "Operator"),
                    ("participant", "Participant"),
                    ("counter_party", "Counter-Party"),
                ],
                default="operator",
                max_length=16,
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="type",
            field=models.CharField(
                choices=[
                    ("asset", "Asset"),
                    ("liability", "Liability"),
                    ("equity", "Equity"),
                    ("income", "Income"),
                    ("expense", "Expense"),
                    ("clearing", "Clearing"),
                    ("unclassified", "Unclassified"),
                ],
                default="unclassified",
                max_length=16,
            ),
        ),
        migrations.AddField(
            model_name="journal",
            name="cause_id",
            field=models.BigIntegerField(
                blank=True, help_text="The id of the row that caused it.", null=True
            ),
        ),
        migrations.AddField(
            model_name="journal",
            name="cause_type",
            field=settlements.store.fields.KeyField(
                db_collation="C",
                blank=True,
                help_text="The kind of row that caused it, such as billing.payment.",
                max_length=100,
            ),
        ),
        migrations.AddField(
            model_name="journal",
            name="key",
            field=models.TextField(
                blank=True,
                db_collation="C",
                help_text="Names the event, and is unique in the market.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="journal",
            name="reason",
            field=models.TextField(blank=True, help_text="Why it reverses another journal."),
        ),
        migrations.AddField(
            model_name="journal",
            name="reverses",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reversals",
                to="ledger.journal",
            ),
        ),
        migrations.AlterField(
            model_name="entry",
            name="account",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="ledger.account",
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(models.F("account"), models.F("journal"), name="entry_by_account"),
        ),
        migrations.AddIndex(
            model_name="journal",
            index=models.Index(models.F("cause_id"), models.F("cause_type"), name="journal_by_cause"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="journal",
            trigger=pgtrigger.compiler.Trigger(
                name="outdates_closing_balances",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE earliest record;",
                    func="\n                    FOR earliest IN SELECT market_id, min(date) AS date FROM added GROUP BY market_id LOOP\n                        DELETE FROM ledger_closingbalance\n                        WHERE market_id = earliest.market_id AND date >= earliest.date;\n                    END LOOP;\n                    RETURN NULL;\n                ",
                    hash="41abc2fad1312ec17c9da7724280908cb6c9c44c",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_outdates_closing_balances_a55f9",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="ledger_journal",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="journal",
            constraint=models.UniqueConstraint(models.F("market"), models.F("key"), name="journal_key_once"),
        ),
        migrations.AddConstraint(
            model_name="journal",
            constraint=models.UniqueConstraint(
                models.F("reverses"),
                condition=models.Q(("reverses__isnull", False)),
                name="journal_reversed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="journal",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("reverses", None), models.Q(("reason", ""), _negated=True), _connector="OR"
                ),
                name="reversal_has_reason",
            ),
        ),
        migrations.AddField(
            model_name="closingbalance",
            name="account",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="closing_balances",
                to="ledger.account",
            ),
        ),
        migrations.AddField(
            model_name="closingbalance",
            name="market",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="closing_balances",
                to="markets.market",
            ),
        ),
        migrations.AddIndex(
            model_name="closingbalance",
            index=models.Index(models.F("market"), models.F("date"), name="closing_balance_by_date"),
        ),
        migrations.AddConstraint(
            model_name="closingbalance",
            constraint=models.UniqueConstraint(
                models.F("account"), models.F("date"), name="closing_balance_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="closingbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (pg_trigger_depth() = 0)",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ae936cf5a9985dba30d6ddf1a62ada0e15bf6e11",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_kept_5a37f",
                    table="ledger_closingbalance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.RunPython(classify_accounts, migrations.RunPython.noop, elidable=True),
    ]
