"""A market in which mistakes are made and corrected, through imports."""

from settlements.markets.checks import check_books
from tests.support.crr import load
from tests.support.defaults import Desk, day

CORRECTIONS = "reference,date,kind,target,reason,amount"


def correct(market, kind, target, amount="", on=None, reference=None):
    """Import one correction, and give its record once the books are seen to be in order."""
    market.refresh_from_db()
    reference = reference or f"FIX{market.corrections.count() + 1}"
    row = f"{reference},{day(on) if on else market.business_date},{kind},{target},A mistake,{amount}"
    load(market, "corrections", CORRECTIONS, row)
    assert check_books(market) == []
    return market.corrections.get(reference=reference)


class Office(Desk):
    def correct(self, kind, target, amount="", **options):
        return correct(self.market, kind, target, amount, **options)

    def wire(self, reference, participant, when, amount, invoice=""):
        return self.load("payments", f"{reference},{participant},{day(when)},{amount},{invoice}")

    def deposit(self, reference, party, when, amount, kind="cash"):
        return self.load("collateral", f"{reference},{party},{day(when)},{amount},{kind}")

    def collateral(self, kind="total"):
        return self.totals("collateral", kind, by="counter_party")

    def credit(self):
        return self.totals("payments", "unapplied")

    def lates(self):
        return [(row["counter_party"], row["count"]) for row in self.report("breaches")]


def billed(codes="A B C D", **settings):
    """A owes 1,000 on M-000001, due on 10 June. B is owed 600 and C 400, to be paid on the 11th."""
    office = Office(codes, **settings)
    office.bill("06-02", A=1000, B=-600, C=-400)
    office.run("06-04")
    return office
