import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import settlements.store.fields


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="StatementLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("charge_type", models.CharField(max_length=64)),
                (
                    "amount",
                    settlements.store.fields.MoneyField(
                        decimal_places=2,
                        help_text="The day's whole total for this charge type.",
                        max_digits=20,
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="billing.statement",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        models.F("statement"), models.F("charge_type"), name="statement_line_once"
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statementline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="27447029e44e196d21c1a23aea57f7572786c320",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fdac1",
                    table="billing_statementline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statementline",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN\n                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;\n            END IF;\n            RETURN NULL;\n        ",
                    hash="ab24fc1d2cb9dbdff573c4b65dfbf4e7af1f11cf",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_76444",
                    table="billing_statementline",
                    when="BEFORE",
                ),
            ),
        ),
    ]
