"""A PJM market driven as a user drives it: by files, runs and reports."""

from datetime import date
from decimal import Decimal
from textwrap import dedent

from settlements.billing.rules import due_date, invoice_date, payout_date
from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import Day, run_through
from settlements.kernel.months import month_end
from settlements.markets.checks import check_books
from settlements.markets.models import Market
from settlements.markets.services import create_market

# PJM, Member Default of Non-Performance Charges (2016).
JUNE_2016 = """
    event,date,participant,charge,bonus
    PAH,2016-06-05,A,100000,
    PAH,2016-06-05,B,60000,7500
    PAH,2016-06-05,C,25000,
    PAH,2016-06-05,D,,70000
    PAH,2016-06-05,E,,35000
    PAH,2016-06-05,F,,15000
    PAH,2016-06-05,G,,27000
    PAH,2016-06-05,H,,30500
"""


def month(label):
    return date.fromisoformat(f"{label}-01")


class Pjm:
    """Bills count as paid unless a payment names them, so a test says only who does not pay.

    Credit is not calculated. A setting given as None keeps the rulebook's preset.
    """

    def __init__(self, start, members="ABCDEFGH", code="PJM", **settings):
        usual = {"payments.assume_paid": "true", "credit.frequency": "never"}
        settings = usual | {key.replace("__", "."): value for key, value in settings.items()}
        settings = {key: value for key, value in settings.items() if value is not None}
        self.market = create_market(code, "pjm", date.fromisoformat(start), settings=settings)
        self.load("participants", "code,role\n" + "".join(f"{member},MEMBER\n" for member in members))
        self.payments = 0

    def load(self, kind, text, **options):
        source = SourceFile(f"{kind}.csv", dedent(text).lstrip().encode())
        return run_import(self.market, kind, [source], options=options)

    def run(self, through):
        run_through(self.market, date.fromisoformat(str(through)))
        self.market.refresh_from_db()

    def skip_to(self, day):
        """Pass over days on which nothing falls due, which would only make a test of a year's bills slow."""
        day = date.fromisoformat(str(day))
        Market.objects.filter(pk=self.market.pk, business_date__lt=day).update(business_date=day)
        self.market.refresh_from_db()

    def issue(self, label):
        day = Day(self.market, self.market.business_date)
        issued = invoice_date("PERFORMANCE", month_end(month(label)), day.rules, day.calendars)
        self.due = due_date("MONTHLY", issued, day.rules, day.calendars)
        self.pay_on = payout_date(self.due, day.calendars)
        self.skip_to(issued)
        self.run(issued)

    def bill(self, *labels, **paying):
        """Issue each month's bill and settle it. `paying` holds the members who send just so much."""
        for label in labels:
            self.issue(label)
            for member, amount in paying.items():
                self.pay(member, self.due, amount, self.invoice(member)["invoice"])
            self.skip_to(self.due)
            self.run(self.due)
            self.skip_to(self.pay_on)
            self.run(self.pay_on)

    def pay(self, member, day, amount, invoice=""):
        self.payments += 1
        row = f"P{self.payments},{member},{day},{amount},{invoice}"
        self.load("payments", f"reference,participant,date,amount,invoice\n{row}")

    def report(self, name, date=None, **params):
        return build(name, self.market, date=date, params=params).records()

    def invoice(self, member):
        return max((row for row in self.report("invoices") if row["participant"] == member), key=_issued)

    def amounts(self, billing_month, line_item, kind, for_month=None):
        """By member, as text. `for_month` is the billing month unless given."""
        wanted = (billing_month, str(line_item), kind, for_month or billing_month)
        return {
            row["participant"]: str(row["amount"])
            for row in self.report("performance")
            if (row["billing_month"], row["line_item"], row["kind"], row["for_month"]) == wanted
        }

    def balance(self, account):
        found = (row["balance"] for row in self.report("trial-balance") if row["account"] == account)
        return next(found, Decimal(0))

    def problems(self):
        return [str(problem) for problem in check_books(self.market)]


def _issued(row):
    return row["issued"]
