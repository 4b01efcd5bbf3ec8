"""A market driven as its users drive it: through imports, the close and reports."""

from datetime import date
from decimal import Decimal
from itertools import count

from settlements.files.reporting import build
from settlements.files.services import run_import
from settlements.files.sources import SourceFile
from settlements.jobs.services import run_through
from settlements.markets.checks import check_books
from tests.support.markets import make_market

HEADERS = {
    "participants": "code,role,counter_party",
    "statements": "participant,stream,operating_day,amount",
    "payments": "reference,participant,date,amount,invoice",
    "collateral": "reference,counter_party,date,amount,kind",
    "activity": "participant,month,category,mwh,run",
    "defaults": "reference,counter_party,date,amount",
    "repayment-plans": "reference,counter_party,date,due,amount,kind",
    "fund-deposits": "reference,date,amount,participant",
}


def day(text):
    """A day of 2025 as 06-02, or any in full."""
    return date.fromisoformat(text if len(text) > 5 else f"2025-{text}") if isinstance(text, str) else text


class Desk:
    """Monday 2 June 2025's DAM is invoiced on the 4th, due on the 10th and paid out on the 11th.

    A participant's Counter-Party is the first letter of its code, with credit enough never to be called.
    """

    def __init__(
        self, codes="A B C D", rulebook="ercot-classic", start="06-02", live=False, code="M", **settings
    ):
        settings = {"credit.frequency": "never"} | {
            key.replace("__", "."): str(value) for key, value in settings.items()
        }
        self.market = make_market(day(start), rulebook, code, live=live, settings=settings)
        self.numbers = count(1)
        parties = sorted({code[0] for code in codes.split()})
        self.load(
            "counter-parties", *(f"{code},1000000000000" for code in parties), header="code,unsecured_limit"
        )
        role = "MEMBER" if rulebook == "pjm" else "QSE"
        self.load("participants", *(f"{code},{role},{code[0]}" for code in codes.split()))

    def load(self, kind, *rows, header=None, **options):
        header = header or HEADERS[kind]
        padded = [row + "," * (header.count(",") - row.count(",")) for row in rows]
        content = "\n".join([header, *padded, ""]).encode()
        return run_import(self.market, kind, [SourceFile(f"{kind}.csv", content)], options=options)

    def bill(self, operating_day, stream="DAM", **amounts):
        self.load(
            "statements", *(f"{code},{stream},{day(operating_day)},{net}" for code, net in amounts.items())
        )

    def pay(self, when, invoice="", **amounts):
        rows = (
            f"P{next(self.numbers):05},{code},{day(when)},{net},{invoice}" for code, net in amounts.items()
        )
        self.load("payments", *rows)

    def post(self, when, kind="cash", **amounts):
        rows = (f"C{next(self.numbers):05},{code},{day(when)},{net},{kind}" for code, net in amounts.items())
        self.load("collateral", *rows)

    def activity(self, month="2025-05", category="load", run="true_up", **mwh):
        self.load("activity", *(f"{code},{month},{category},{value},{run}" for code, value in mwh.items()))

    def declare(self, party, when, amount="", reference=None):
        self.load("defaults", f"{reference or 'D-' + party},{party},{day(when)},{amount}")

    def run(self, through, check=True):
        run_through(self.market, day(through))
        problems = check_books(self.market) if check else []
        assert not problems, "\n".join(map(str, problems))

    def report(self, name, on=None, **params):
        return build(name, self.market, date=on and day(on), params=params).records()

    def warnings(self, name, **params):
        return " ".join(build(name, self.market, params=params).warnings)

    def case(self, party):
        [row] = [row for row in self.report("defaults") if row["counter_party"] == party]
        return row

    def totals(self, name, value, by="participant", **where):
        """A report's column summed by another, over the rows that match, without zeros."""
        sums = {}
        for row in self.report(name):
            if all(row[column] == wanted for column, wanted in where.items()):
                sums[row[by]] = sums.get(row[by], Decimal(0)) + row[value]
        return {key: amount for key, amount in sums.items() if amount}

    def paid(self, **where):
        return self.totals("invoices", "paid", **where)

    def uplift(self, **where):
        return self.totals("uplift", "amount", **where)

    def schedule(self):
        return [
            (f"{row['issue_date']}", row["amount"], row["status"]) for row in self.report("uplift-schedule")
        ]

    def balance(self, account):
        return self.totals("trial-balance", "balance", by="account").get(account, 0)

    def invoice(self, participant, stream="DAM"):
        return self.market.invoices.filter(participant__code=participant, stream=stream).latest("pk")

    def party(self, code):
        return self.market.counter_parties.get(code=code)
