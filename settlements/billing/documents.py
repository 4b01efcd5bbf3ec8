"""Invoices as PDF. They show only what was issued, so the document of an invoice never changes."""

from collections.abc import Sequence
from datetime import UTC, datetime, time

from django.db.models import Prefetch, QuerySet
from fpdf.enums import TableBordersLayout, TableCellFillMode
from fpdf.fonts import FontFace

from settlements.billing.models import Invoice, Item
from settlements.billing.ports import PAYEE
from settlements.files.pdf import Document
from settlements.kernel.money import dollars

GREY, PALE = 110, 243


class Letter(Document):
    def paragraph(self, text: str, size: int = 10, style: str = "") -> None:
        self.set_font(style=style, size=size)
        self.multi_cell(0, size * 0.55, self.printable(text), align="L", new_x="LMARGIN", new_y="NEXT")

    def facts(self, facts: Sequence[tuple[str, str]]) -> None:
        self.set_font(style="", size=10)
        for label, value in facts:
            if value:
                self.cell(32, 5.5, label)
                self.paragraph(value)


class _Invoices(Letter):
    number, first_page = "", 1

    def footer(self) -> None:
        self.set_y(-15)
        self.set_font(style="", size=8)
        self.set_text_color(GREY)
        self.cell(0, 6, f"{self.number}, page {self.page - self.first_page + 1}", align="R")

    def add(self, invoice: Invoice, instructions: Sequence[str]) -> None:
        self.add_page()
        self.number, self.first_page = invoice.number, self.page
        market = invoice.market
        self.paragraph(f"Invoice {invoice.number}", size=18, style="B")
        self.paragraph(market.name or market.code, size=11)
        if market.made_up:
            self.paragraph("Made-up data: this is not a real invoice.", style="B")
        self.ln(5)
        self.particulars(invoice)
        self.ln(5)
        self.lines(invoice)
        self.ln(5)
        self.paragraph(_terms(invoice), style="B")
        for line in instructions if invoice.amount > 0 else instructions[:1]:
            self.paragraph(line)
        self.paragraph(f"This is the invoice as issued on {invoice.issued}. It shows nothing paid since.")
        self.paragraph("A positive amount is owed to the operator, a negative one by the operator.", size=8)

    def particulars(self, invoice: Invoice) -> None:
        facts = [
            ("Participant", invoice.participant.code),
            ("", invoice.participant_name),
            ("Counter-Party", invoice.counter_party_code),
            ("", invoice.counter_party_name),
            ("Stream", invoice.stream),
            ("Issued", invoice.issued.isoformat()),
            ("Due", invoice.due.isoformat()),
        ]
        self.facts(facts)

    def lines(self, invoice: Invoice) -> None:
        self.set_font(style="", size=9)
        rows = [
            (line.operating_day.isoformat(), line.source, self.printable(str(line)), f"{line.amount:,}")
            for line in invoice.items.all()
        ]
        bold = FontFace(emphasis="BOLD")
        with self.table(
            [("Operating day", "Source", "Description", "Amount ($)"), *rows],
            col_widths=(26, 28, 84, 42),
            text_align=("LEFT", "LEFT", "LEFT", "RIGHT"),
            borders_layout=TableBordersLayout.SINGLE_TOP_LINE,
            cell_fill_color=PALE,
            cell_fill_mode=TableCellFillMode.EVEN_ROWS,
            headings_style=bold,
            line_height=6,
        ) as table:
            table.row(("Total", "", "", f"{invoice.amount:,}"), style=bold)


def _terms(invoice: Invoice) -> str:
    if invoice.amount > 0:
        return f"Please pay {dollars(invoice.amount)} by {invoice.due}, quoting {invoice.number}."
    if invoice.amount < 0:
        return f"The operator owes you {dollars(-invoice.amount)}, to be paid on {invoice.cycle.pay_on}."
    return "Nothing is owed on this invoice."


def invoices_pdf(invoices: QuerySet[Invoice]) -> bytes:
    """One document, in which each invoice starts a page."""
    lines = Prefetch("items", Item.objects.defer("explanation").order_by("operating_day", "pk"))
    chosen = list(
        invoices.select_related("market", "participant", "cycle").prefetch_related(lines).order_by("pk")
    )
    instructions = PAYEE.get().payment_instructions(chosen)
    with _Invoices() as document:
        document.set_margins(18, 18)
        document.set_title(
            f"Invoice {chosen[0]}" if len(chosen) == 1 else f"Invoices {chosen[0]} to {chosen[-1]}"
        )
        document.set_creation_date(datetime.combine(chosen[-1].issued, time(), UTC))
        for invoice in chosen:
            document.add(invoice, instructions.get(invoice.pk, ()))
        return bytes(document.output())
