"""ISO 20022 statements (camt.053) and intraday reports (camt.052), of any version."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import count
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from settlements.banking.rules.statements import CURRENCY, Line, Sheet, Unreadable, require_dollars
from settlements.kernel.money import CENT, total

_RETURN_CODES = {"RRTN", "RPCR", "UPDD", "ARET"}
_TEXTS = (
    "RmtInf/Ustrd",
    "RmtInf/Strd/RfrdDocInf/Nb",
    "RmtInf/Strd/CdtrRefInf/Ref",
    "RmtInf/Strd/AddtlRmtInf",
)
_MORE_TEXTS = ("AddtlTxInf", "RtrInf/AddtlInf", "Refs/InstrId", "Refs/PmtInfId")


def is_camt(text: str) -> bool:
    return text.lstrip().startswith("<") and "BkToCstmr" in text[:10_000]


def read_camt(text: str) -> list[Sheet]:
    try:
        root = ElementTree.fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise Unreadable("has a DOCTYPE, which is not accepted") from None
    except (ParseError, ValueError, LookupError) as error:
        raise Unreadable(f"is not valid XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    rows, sheets = count(1), list[Sheet]()
    for message, part, name in (
        ("BkToCstmrStmt", "Stmt", "camt.053"),
        ("BkToCstmrAcctRpt", "Rpt", "camt.052"),
    ):
        for found in root.iter(message):
            sheets += [_sheet(one, name, _date(found, "GrpHdr/CreDtTm"), rows) for one in found.findall(part)]
    if not sheets:
        raise Unreadable("holds no statement (camt.053) and no account report (camt.052)")
    return sheets


def _sheet(statement: Element, name: str, created: date | None, rows: Iterator[int]) -> Sheet:
    if not (account := _text(statement, "Acct/Id/IBAN", "Acct/Id/Othr/Id")):
        raise Unreadable("a statement names no account")
    require_dollars(_text(statement, "Acct/Ccy"), f"account {account[:64]}")
    opening, _ = _balance(statement, account, ("OPBD", "PRCD", "ITBD"), first=True)
    closing, day = _balance(statement, account, ("CLBD", "ITBD"), first=False)
    if not (day := day or _date(statement, "FrToDt/ToDtTm", "CreDtTm") or created):
        raise Unreadable(f"the statement of account {account[:64]} has no date")
    sheet, wholes = Sheet(name, account, day, opening, closing, name == "camt.052"), []
    for entry in statement.findall("Ntry"):
        if lines := _lines(entry, day, next(rows)):
            sheet.lines += lines
            wholes.append((total(line.amount for line in lines), lines[0].pending))
    if cause := sheet.imbalance():
        raise Unreadable(cause)
    _verify_summary(statement, sheet.account, wholes)
    return sheet


def _balance(
    statement: Element, account: str, codes: tuple[str, ...], *, first: bool
) -> tuple[Decimal | None, date | None]:
    for code in codes:
        found = [one for one in statement.findall("Bal") if _text(one, "Tp/CdOrPrtry/Cd") == code]
        if first and code == "ITBD":  # an interim balance opens a report only if another one closes it
            closes = any(_text(one, "Tp/CdOrPrtry/Cd") == "CLBD" for one in statement.findall("Bal"))
            found = [] if closes else found[:-1]
        if found:
            one = found[0 if first else -1]
            return _signed(one, f"a balance of account {account[:64]}"), _date(one, "Dt/Dt", "Dt/DtTm")
    return None, None


def _verify_summary(statement: Element, account: str, wholes: list[tuple[Decimal, bool]]) -> None:
    """Banks differ on whether pending entries count, so either way is accepted."""
    for tag, noun, signs in (
        ("TtlNtries", "entries", (1, -1)),
        ("TtlCdtNtries", "credits", (1,)),
        ("TtlDbtNtries", "debits", (-1,)),
    ):
        if given := _text(statement, f"TxsSummry/{tag}/Sum"):
            own = [(abs(amount), pending) for amount, pending in wholes if amount.compare(0) in signs]
            booked = total(amount for amount, pending in own if not pending)
            if _number(given, "a control total") not in (booked, total(amount for amount, _ in own)):
                cause = (
                    f"the control total of account {account}'s {noun} is {given}, but they come to {booked}"
                )
                raise Unreadable(cause)


def _lines(entry: Element, day: date, row: int) -> list[Line]:
    """The entry's own amount is what moved. Its details divide it only if they add up to it."""
    amount = _signed(entry, "an entry", row)
    if (status := _text(entry, "Sts/Cd", "Sts", "Sts/Prtry")) not in ("BOOK", "PDNG", "INFO", "FUTR"):
        raise Unreadable(f"an entry has the status {status[:30]!r}, which is not known", row)
    day = _date(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm") or day
    reference, details = _text(entry, "AcctSvcrRef"), entry.findall("NtryDtls/TxDtls")
    returned = _text(entry, "RvslInd") in ("true", "1") or _is_return(entry)

    def line(part: Decimal, own: list[Element], number: int = 0) -> Line:
        side, only = "Dbtr" if part > 0 else "Cdtr", own[0] if len(own) == 1 else Element("none")
        paths = (*_TEXTS, f"RltdPties/{side}/Nm", f"RltdPties/{side}/Pty/Nm", *_MORE_TEXTS)
        texts = [found.text for one in own for path in paths for found in one.findall(path)]
        if not number:
            texts += [_text(entry, "AddtlNtryInf"), _text(entry, "NtryDtls/Btch/PmtInfId")]
        inner = _text(only, "Refs/AcctSvcrRef")
        return Line(
            row,
            day,
            part,
            (inner or (reference and f"{reference}/{number}")) if number else reference or inner,
            _text(only, "Refs/EndToEndId"),
            " ".join(filter(None, texts)),
            _text(only, f"RltdPties/{side}Acct/Id/IBAN", f"RltdPties/{side}Acct/Id/Othr/Id"),
            batch=(reference or f"entry of {amount}") if number else "",
            pending=status != "BOOK",
            returned=returned or any(map(_is_return, own)),
            mixed=len(own) > 1,
        )

    parts = [_part(one, amount, row) for one in details] if len(details) > 1 else []
    if parts and all(parts) and total(parts) == amount:
        return [line(part, [one], n) for n, (part, one) in enumerate(zip(parts, details, strict=True), 1)]
    return [line(amount, details)] if amount else []


def _part(detail: Element, whole: Decimal, row: int) -> Decimal:
    """0 if it gives no amount in dollars."""
    for path in ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt"):
        if (found := detail.find(path)) is not None and found.get("Ccy", CURRENCY) == CURRENCY:
            sign = {"CRDT": 1, "DBIT": -1}.get(_text(detail, "CdtDbtInd"), 1 if whole > 0 else -1)
            return sign * _number(found.text or "", "a detail's amount", row)
    return Decimal(0)


def _is_return(element: Element) -> bool:
    return element.find("RtrInf") is not None or _text(element, "BkTxCd/Domn/Fmly/SubFmlyCd") in _RETURN_CODES


def _signed(element: Element, what: str, row: int | None = None) -> Decimal:
    found, side = element.find("Amt"), _text(element, "CdtDbtInd")
    if found is None or side not in ("CRDT", "DBIT"):
        raise Unreadable(f"{what} lacks its amount, or does not say whether it is a credit or a debit", row)
    require_dollars(found.get("Ccy", ""), what, row)
    amount = _number(found.text or "", what, row)
    return amount if side == "CRDT" else 0 - amount


def _number(text: str, what: str, row: int | None = None) -> Decimal:
    if not re.fullmatch(r"\+?([0-9]{1,18}(\.[0-9]{0,2}0{0,15})?|\.[0-9]{1,2})", text := text.strip()):
        raise Unreadable(f"{what} is {text[:30]!r}, which is not an amount in dollars and cents", row)
    return Decimal(text).quantize(CENT)


def _text(element: Element, *paths: str) -> str:
    return next((text for path in paths if (text := (element.findtext(path) or "").strip())), "")


def _date(element: Element, *paths: str) -> date | None:
    """The day as the bank wrote it, in its own time zone."""
    if not (text := _text(element, *paths)):
        return None
    try:
        if 1900 < (day := date.fromisoformat(text[:10])).year < 2200:
            return day
    except ValueError:
        pass
    raise Unreadable(f"{text[:30]!r} is not a date")
