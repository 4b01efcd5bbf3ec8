"""Made-up bank statements. Their totals are worked out here, apart from the readers."""

from decimal import Decimal

from settlements.files.services import SourceFile, run_import


def bai2(day, *entries, opening=None, account="000111", currency="USD", modifier=2):
    """An entry is (amount, reference, text), with its type code after them if it is no plain wire."""
    cents = [int(Decimal(str(entry[0])) * 100) for entry in entries]
    balances = [] if opening is None else [start := int(Decimal(str(opening)) * 100), start + sum(cents)]
    summary = "010,{},,,015,{},,".format(*balances) if balances else ",,,"
    details = [
        f"16,{code[0] if code else 195 if amount > 0 else 495},{abs(amount)},Z,{reference},,{text}"
        for amount, (_, reference, text, *code) in zip(cents, entries, strict=True)
    ]
    control, size = sum(balances) + sum(map(abs, cents)), len(details)
    return "\n".join(
        [
            f"01,BANK,OPERATOR,{day:%y%m%d},0600,1,,,2/",
            f"02,OPERATOR,BANK,1,{day:%y%m%d},,{currency},{modifier}/",
            f"03,{account},{currency},{summary}/",
            *details,
            f"49,{control},{size + 2}/",
            f"98,{control},1,{size + 4}/",
            f"99,{control},1,{size + 6}/",
        ]
    )


def _amount(amount):
    side = "DBIT" if Decimal(str(amount)) < 0 else "CRDT"
    return f'<Amt Ccy="USD">{abs(Decimal(str(amount))):.2f}</Amt><CdtDbtInd>{side}</CdtDbtInd>'


def detail(text, amount=None, more=""):
    return f"<TxDtls>{_amount(amount) if amount else ''}{more}<RmtInf><Ustrd>{text}</Ustrd></RmtInf></TxDtls>"


def ntry(day, amount, reference, *details, status="BOOK"):
    return (
        f"<Ntry>{_amount(amount)}<Sts><Cd>{status}</Cd></Sts><BookgDt><Dt>{day}</Dt></BookgDt>"
        f"<AcctSvcrRef>{reference}</AcctSvcrRef><NtryDtls>{''.join(details)}</NtryDtls></Ntry>"
    )


def camt(day, *entries, balances=(), kind="053", account="000111"):
    message, part = ("BkToCstmrStmt", "Stmt") if kind == "053" else ("BkToCstmrAcctRpt", "Rpt")
    shown = "".join(
        f"<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>{_amount(amount)}<Dt><Dt>{day}</Dt></Dt></Bal>"
        for code, amount in zip(("OPBD", "CLBD"), balances, strict=False)
    )
    return (
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{kind}.001.08"><{message}>'
        f"<GrpHdr><CreDtTm>{day}T18:00:00</CreDtTm></GrpHdr><{part}><Acct><Id><Othr><Id>{account}</Id></Othr>"
        f"</Id></Acct>{shown}{''.join(entries)}</{part}></{message}></Document>"
    )


def take(market, text, name="bank.txt", **options):
    return run_import(market, "bank-statements", [SourceFile(name, text.encode())], **options)
