"""A wire's remittance advice as PDF."""

from datetime import UTC, datetime, time

from fpdf.enums import TableBordersLayout
from fpdf.fonts import FontFace

from settlements.banking.models import Wire
from settlements.banking.services.details import operator_details_on
from settlements.billing.documents import Letter
from settlements.kernel.money import dollars, total


def advice_pdf(wire: Wire) -> bytes:
    market, lines = wire.market, list(wire.lines.select_related("first_in").order_by("pk"))
    with Letter() as page:
        page.set_margins(18, 18)
        page.set_title(f"Remittance advice {wire.reference}")
        page.set_creation_date(datetime.combine(wire.date, time(), UTC))
        page.add_page()
        page.paragraph(f"Remittance advice {wire.reference}", size=18, style="B")
        payer = operator_details_on(market, wire.date)
        page.paragraph(f"{payer.name}, {payer.address}" if payer else market.name or market.code, size=11)
        if market.made_up:
            page.paragraph("Made-up data: this is not a real payment.", style="B")
        page.ln(5)
        page.facts(
            [
                ("Payee", wire.payee),
                ("Date", wire.date.isoformat()),
                ("Paid to", str(wire.details or "No bank account is on file")),
                ("Status", wire.get_status_display()),
                ("", wire.reason),
                ("", str(wire.resent_in or "")),
            ]
        )
        page.ln(5)
        page.set_font(style="", size=9)
        rows = [
            (
                page.printable(f"{line}, first in {line.first_in.reference}" if line.first_in else str(line)),
                *(f"{amount:,}" for amount in (line.owed, line.settled_before, line.cut, line.amount)),
            )
            for line in lines
        ]
        bold = FontFace(emphasis="BOLD")
        with page.table(
            [("For", "Owed ($)", "Settled before ($)", "Cut ($)", "Paid ($)"), *rows],
            col_widths=(58, 30, 32, 30, 30),
            text_align=("LEFT", "RIGHT", "RIGHT", "RIGHT", "RIGHT"),
            borders_layout=TableBordersLayout.SINGLE_TOP_LINE,
            headings_style=bold,
            line_height=6,
        ) as table:
            table.row(("Total", "", "", "", f"{wire.amount:,}"), style=bold)
        if cut := total({line.reference: line.cut for line in lines if line.invoice_id}.values()):
            page.ln(5)
            page.paragraph(f"{dollars(cut)} is cut, as the operator was paid short. It is still owed to you.")
        return bytes(page.output())
