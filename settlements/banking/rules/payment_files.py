"""A payment run as the bank takes it: ISO 20022 pain.001.001.03, or CSV."""

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

from settlements.kernel.money import total

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:pain.001.001.03"
CSV_COLUMNS = ("reference", "date", "payee", "name", "routing_number", "account_number", "amount", "text")


@dataclass(frozen=True)
class Account:
    name: str
    routing_number: str
    number: str


@dataclass(frozen=True)
class Transfer:
    reference: str
    payee: str
    account: Account
    amount: Decimal
    pays: Sequence[str]  # invoice numbers and other references

    @property
    def text(self) -> str:
        """A wire has 140 characters for its payee. The remittance advice has the rest."""
        whole = plain(" ".join([self.reference, *self.pays]), None)
        return whole if len(whole) <= 140 else f"{whole[:126].rpartition(' ')[0]} and others"


def plain(text: str, most: int | None = 140) -> str:
    """In the characters that every bank takes. None of them starts a spreadsheet's formula."""
    letters = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    words = re.sub(r"[^A-Za-z0-9/?:().,'+-]", " ", letters.replace("&", " and ")).split()
    return " ".join(words).lstrip("+- ")[:most]


def as_csv(day: date, transfers: Sequence[Transfer]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(CSV_COLUMNS)
    for one in transfers:
        to = (_name(one), one.account.routing_number, one.account.number)
        writer.writerow((one.reference, day, plain(one.payee), *to, f"{one.amount:.2f}", one.text))
    return text.getvalue().encode()


def as_pain(message: str, day: date, payer: Account, transfers: Sequence[Transfer]) -> bytes:
    """A run always has the same message id, so that a bank can refuse a second copy."""
    document = ElementTree.Element("Document", xmlns=NAMESPACE)
    body = _add(document, "CstmrCdtTrfInitn")
    payer_name = plain(payer.name) or "Operator"
    counts = {"NbOfTxs": len(transfers), "CtrlSum": f"{total(one.amount for one in transfers):.2f}"}
    header = {"MsgId": message, "CreDtTm": f"{day}T00:00:00", **counts, "InitgPty/Nm": payer_name}
    _fill(_add(body, "GrpHdr"), header)
    batch = _add(body, "PmtInf")
    _fill(batch, {"PmtInfId": message, "PmtMtd": "TRF", "BtchBookg": "false", **counts})
    _fill(batch, {"PmtTpInf/SvcLvl/Cd": "URGP", "ReqdExctnDt": day, "Dbtr/Nm": payer_name})
    _fill(batch, {"DbtrAcct/Id/Othr/Id": payer.number})
    _bank(batch, "DbtrAgt", payer)
    for one in transfers:
        wire = _add(batch, "CdtTrfTxInf")
        _fill(_add(wire, "PmtId"), {"InstrId": one.reference, "EndToEndId": one.reference})
        _add(wire, "Amt/InstdAmt", f"{one.amount:.2f}").set("Ccy", "USD")
        _bank(wire, "CdtrAgt", one.account)
        _fill(wire, {"Cdtr/Nm": _name(one), "CdtrAcct/Id/Othr/Id": one.account.number})
        _add(wire, "RmtInf/Ustrd", one.text)
    ElementTree.indent(document)
    return bytes(ElementTree.tostring(document, "UTF-8", xml_declaration=True)) + b"\n"


def _name(transfer: Transfer) -> str:
    return plain(transfer.account.name) or plain(transfer.payee) or transfer.reference


def _bank(parent: ElementTree.Element, role: str, account: Account) -> None:
    member = _add(parent, f"{role}/FinInstnId/ClrSysMmbId")
    _fill(member, {"ClrSysId/Cd": "USABA", "MmbId": account.routing_number})


def _fill(parent: ElementTree.Element, values: dict[str, object]) -> None:
    for path, value in values.items():
        _add(parent, path, str(value))


def _add(parent: ElementTree.Element, path: str, text: str | None = None) -> ElementTree.Element:
    for name in path.split("/"):
        parent = ElementTree.SubElement(parent, name)
    parent.text = text
    return parent
