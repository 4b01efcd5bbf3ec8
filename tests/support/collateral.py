"""A market with instruments, driven through imports."""

from tests.support.corrections import Office
from tests.support.defaults import day

POSTED = "reference,counter_party,date,amount,kind,issuer,expires,instrument"
ISSUERS = "issuer,agency,rating,effective,net_worth,size,group"


def on(text):
    return day(text) if text else ""


class Vault(Office):
    def letter(
        self,
        reference,
        amount,
        expires="",
        issuer="",
        party="A",
        when="06-02",
        kind="letter_of_credit",
        of="",
    ):
        row = f"{reference},{party},{day(when)},{amount},{kind},{issuer},{on(expires)},{of}"
        return self.load("collateral", row, header=POSTED)

    def issuer(self, code, rating="", when="06-01", agency="S&P", worth="", size="", group=""):
        row = f"{code},{agency if rating else ''},{rating},{day(when)},{worth},{size},{group}"
        return self.load("issuers", row, header=ISSUERS)

    def amend(self, reference, instrument, when, change="", expires="", issuer=""):
        row = f"{reference},{instrument},{day(when)},{change},{on(expires)},{issuer}"
        return self.load(
            "instrument-amendments", row, header="reference,instrument,date,change,expires,issuer"
        )

    def earn(self, when, rate):
        return self.load("collateral-yields", f"{day(when)},{rate}", header="effective,annual_rate")

    def held(self):
        return {row["instrument"]: row["amount"] for row in self.report("instruments") if row["amount"]}

    def instrument(self, reference):
        return self.market.instruments.get(reference=reference)

    def told(self):
        notices = self.market.notices.filter(kind__regex="^collateral-(expir|down|over)").order_by("pk")
        return [(f"{one.date:%m-%d}", one.kind.removeprefix("collateral-")) for one in notices]
