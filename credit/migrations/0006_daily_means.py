import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("credit", "0005_computed_terms")]

    operations = [
        migrations.CreateModel(
            name="DailyMeans",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField("operating day")),
                ("stamp", models.TextField(help_text="The versions of all that they rest on.")),
                ("means", models.BinaryField(help_text="Peak and then off-peak, as little-endian doubles.")),
                (
                    "market",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="credit_daily_means",
                        to="markets.market",
                    ),
                ),
            ],
            options={
                "verbose_name": "daily means",
                "verbose_name_plural": "daily means",
                "constraints": [models.UniqueConstraint(fields=("market", "day"), name="daily_means_once")],
            },
        ),
    ]
