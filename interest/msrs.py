"""PJM's layout of the Non-Performance Assessment Billing Month Totals, as CSV and as XML."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple
from xml.etree import ElementTree

from django.utils import timezone

from settlements.files import columns as c
from settlements.files.reporting import ReportResult
from settlements.files.writers import as_text, csv_lines
from settlements.kernel.months import month_end
from settlements.markets.rulebook import TIME_ZONE
from settlements.markets.services import rulebook_for

TITLE = "Non-Performance Assessment Billing Month Totals"
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(eq=False)
class BillingMonth(c.Column):
    def show(self, value: Any) -> str:
        return f"{MONTHS[value.month - 1]}, {value.year}"

    @staticmethod
    def read(text: str) -> date:
        name, year = text.split(", ")
        return date(int(year), MONTHS.index(name) + 1, 1)


class Field(NamedTuple):
    source: str
    kind: type[c.Column]
    name: str
    tag: str
    number: str


# fmt: off
FIELDS = (
    Field("customer", c.Integer, "Customer ID", "CUSTOMER_ID", "4000.01"),
    Field("participant__code", c.Code, "Customer Code", "CUSTOMER_CODE", "4000.02"),
    Field("billing_month", BillingMonth, "Billing Month", "BILLING_MONTH", "4000.03"),
    Field("area", c.Text, "Performance Assessment Area", "PERFORMANCE_ASSESSMENT_AREA", "1667.12"),
    Field("total_charges", c.Money,
          "Total PJM Non-Performance Charges ($)", "TOT_PJM_NPA_CHARGES", "1667.85"),
    Field("total_monthly_charge", c.Money,
          "Total PJM Non-Performance Monthly Charge ($)", "TOT_PJM_NON_PERF_MONTHLY_CH", "2667.13"),
    Field("bonus_holdback", c.Money,
          "Total PJM Monthly Bonus Holdback ($)", "TOT_PJM_MONTHLY_BONUS_HOLD", "2667.19"),
    Field("monthly_charge", c.Money,
          "Non-Performance Monthly Charge ($)", "NON_PERF_MONTHLY_CH", "1667.01"),
    Field("interest_charge", c.Money,
          "Non-Performance Monthly Interest Charge ($)", "NON_PERF_MTHLY_INT_CH", "1667.02"),
    Field("total_interest_charge", c.Money,
          "Total PJM Monthly Interest Charge ($)", "TOT_PJM_MONTHLY_INT_CH", "2667.20"),
    Field("interest_holdback", c.Money,
          "Total PJM Monthly Interest Holdback ($)", "TOT_PJM_MONTHLY_INT_HOLD", "2667.21"),
    Field("potential_bonus", c.Money,  # 2267.14 is as PJM printed it
          "Total Potential Bonus Performance Credits ($)", "TOT_POT_BONUS_PERF_CR", "2267.14"),
    Field("monthly_credit", c.Money,
          "Bonus Performance Monthly Credit ($)", "BONUS_PERFORMANCE_MONTHLY_CR", "2667.01"),
    Field("interest_credit", c.Money,
          "Bonus Performance Monthly Interest Credit ($)", "BONUS_PERF_MONTHLY_INT_CR", "2667.02"),
    Field("version", c.Integer, "Version", "VERSION", "4000.07"),
)
# fmt: on
COLUMNS = [field.kind(field.name) for field in FIELDS]


class Heading(NamedTuple):
    account: str
    created: str
    start: str
    end: str


def _heading(result: ReportResult) -> Heading:
    market, party = result.request.market, result.request.counter_party
    account = result.request.params["participant"] or (party and (party.name or party.code))
    now = timezone.now().astimezone(rulebook_for(market)[TIME_ZONE])
    months = [BillingMonth.read(record["Billing Month"]) for record in result.records()]
    months = months or [result.request.params["month"] or market.business_date.replace(day=1)]
    return Heading(
        account or market.name or market.code,
        f"{now:%m/%d/%Y %H:%M:%S}",
        f"{min(months):%m/%d/%Y}",
        f"{month_end(max(months)):%m/%d/%Y}",
    )


def write_csv(result: ReportResult) -> bytes:
    heading = _heading(result)
    lines = [
        [TITLE],
        ["Customer Account:", heading.account, "Report Creation Timestamp (EPT):", heading.created],
        ["Start Date:", heading.start, "End Date:", heading.end],
        [field.number for field in FIELDS],
        [field.name for field in FIELDS],
        *result.rows,
        ["End of Report"],
    ]
    return csv_lines(lines)


def write_xml(result: ReportResult) -> bytes:
    heading = {name: _NOT_XML.sub(" ", text) for name, text in _heading(result)._asdict().items()}
    root = ElementTree.Element("ROWSET", {"title": TITLE, **heading})
    for row in result.rows:
        element = ElementTree.SubElement(root, "ROW")
        for field, cell in zip(FIELDS, row, strict=True):
            ElementTree.SubElement(element, field.tag).text = _NOT_XML.sub(" ", as_text(cell))
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, "UTF-8", xml_declaration=True)
    return document + b"\n"
