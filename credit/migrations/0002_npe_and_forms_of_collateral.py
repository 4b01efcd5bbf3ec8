from decimal import Decimal

from django.db import migrations, models

import settlements.store.fields


class Migration(migrations.Migration):
    dependencies = [
        ("credit", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="result",
            name="form",
            field=models.CharField(
                blank=True,
                choices=[
                    ("cash_or_letter", "cash or letter"),
                    ("cash", "cash"),
                    ("cash_above_tpe", "cash above TPE"),
                ],
                default="",
                help_text="The form of collateral that a late-payment level requires, if any.",
                max_length=16,
                verbose_name="form required",
            ),
        ),
        migrations.AddField(
            model_name="result",
            name="short_in_form",
            field=settlements.store.fields.MoneyField(
                decimal_places=2,
                default=Decimal("0.00"),
                help_text="The part of any shortage that must be in that form.",
                max_digits=20,
            ),
        ),
        migrations.AlterField(
            model_name="call",
            name="target",
            field=settlements.store.fields.MoneyField(
                decimal_places=2, help_text="The collateral required when it was made.", max_digits=20
            ),
        ),
        migrations.AlterField(
            model_name="input",
            name="term",
            field=models.CharField(
                choices=[
                    ("MCE", "MCE"),
                    ("RTL", "RTL"),
                    ("ILE", "ILE"),
                    ("CARD", "CARD"),
                    ("RFAF", "RFAF"),
                    ("DFAF", "DFAF"),
                    ("METERS", "METERS"),
                    ("TRADER", "TRADER"),
                    ("NPE", "NPE"),
                ],
                max_length=8,
            ),
        ),
        migrations.AlterField(
            model_name="operatorfigure",
            name="term",
            field=models.CharField(
                choices=[
                    ("iel", "IEL"),
                    ("adte", "ADTE"),
                    ("adte_max", "Highest ADTE"),
                    ("out", "OUT"),
                    ("pul", "PUL"),
                    ("dale", "DALE"),
                    ("eal", "EAL"),
                    ("acpe_obl", "ACPEOBL"),
                    ("fmm_obl", "FMMOBL"),
                    ("fce_obl", "FCEOBL"),
                    ("fce_opt", "FCEOPT"),
                    ("fce_fgr", "FCEFGR"),
                    ("fce", "FCE"),
                    ("tpe", "TPE"),
                    ("collateral", "Collateral"),
                    ("acl", "ACL"),
                    ("crr_limit", "CRR auction limit"),
                    ("dam_limit", "DAM limit"),
                    ("stand_in", "FMM on stand-ins"),
                    ("mwh", "MWh"),
                    ("stand_in_mwh", "MWh on stand-ins"),
                    ("m1", "M1"),
                    ("rtle", "RTLE"),
                    ("rtle_max", "Highest RFAF·RTLE"),
                    ("rtlf", "RTLF"),
                    ("rtlcns", "RTLCNS"),
                    ("urta", "URTA"),
                    ("urta_max", "Highest URTA"),
                    ("ile", "ILE"),
                    ("mce", "MCE"),
                    ("tpea", "TPEA"),
                    ("ia", "IA"),
                    ("tpes", "TPES"),
                    ("lock", "Locked for auctions"),
                    ("aclc", "ACLC"),
                    ("acld", "ACLD"),
                    ("no_history_mwh", "MWh without history"),
                    ("crrs", "CRRs"),
                    ("no_history_crrs", "CRRs without history"),
                    ("npe", "NPE"),
                ],
                max_length=16,
            ),
        ),
    ]
