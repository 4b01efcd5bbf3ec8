"""From EAL and FCE to Total Potential Exposure, available credit and the two limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from credit import rulebook as rb
from credit.rules.accounts import CreditAccount, listed
from credit.rules.computed import count_gaps
from credit.rules.terms import Calculated
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents
from settlements.kernel.rulebook import Rulebook


@dataclass(frozen=True)
class CreditAssessment:
    """One Counter-Party's credit."""

    terms: Mapping[str, Decimal]
    figure: Figure
    cover: Decimal  # what stands against TPE: collateral and any unsecured limit
    headroom: Decimal  # what is left before any auction limit; below 0 if there is none
    for_auctions: Figure  # the most that auction limits may come to


def _auction_limit(account: CreditAccount, most: Figure) -> Figure:
    assigned, requested = account.auction_assigned, account.auction_requested
    value = assigned + min(max(ZERO, most.value - assigned), requested)
    formula = f"limits assigned + min({most.name} − those, limits requested and not yet assigned)"
    return Figure("CRR auction limit", value, formula, {"assigned": assigned, "requested": requested})


def classic_limits(
    account: CreditAccount, eal: Calculated, fce: Calculated, rules: Rulebook
) -> CreditAssessment:
    parts = [eal.figure, fce.figure]
    if account.first_priority_lien:
        note = "With a first-priority lien on receivables, a negative term offsets the other."
        tpe = Figure("TPE", eal.figure.value + fce.figure.value, "EAL + FCE", parts=parts, note=note)
    else:
        value = max(ZERO, eal.figure.value) + max(ZERO, fce.figure.value)
        tpe = Figure("TPE", value, "max(0, EAL) + max(0, FCE)", parts=parts)
    collateral = listed("Collateral", account.collateral)
    cover = account.unsecured_limit + collateral.value
    acl = cover - tpe.value
    usable = max(ZERO, cents(rules[rb.USABLE] * acl))
    most = Figure("Usable ACL", usable, "max(0, share × ACL)", {"ACL": acl}, rules.cite(rb.USABLE))
    crr = _auction_limit(account, most)
    dam = Figure("DAM limit", max(ZERO, usable - crr.value), "max(0, usable ACL − CRR auction limit)")
    figure = Figure(
        "ACL",
        acl,
        "unsecured limit + collateral − TPE",
        parts=[Figure("Unsecured limit", account.unsecured_limit), collateral, tpe, most, crr, dam],
    )
    figures = {"tpe": tpe, "collateral": collateral, "acl": figure, "crr_limit": crr, "dam_limit": dam}
    terms = {**eal.terms, **fce.terms} | {name: one.value for name, one in figures.items()}
    return CreditAssessment(terms, figure, cover, acl, most)


def current_limits(
    account: CreditAccount,
    eal: Calculated,
    fce: Calculated,
    mce: Figure,
    pul: Figure,
    rules: Rulebook,
    npe: Figure | None = None,
) -> CreditAssessment:
    """The 2026 rules have no unsecured credit. `acl` is ACLC before its floor, so that a shortage shows."""
    amount = rb.IA_CRRAH if "CRRAH" in account.roles else rb.IA_OTHER
    ia = Figure("IA", rules[amount], settings=rules.cite(amount))
    if account.terminated:
        ia = Figure("IA", ZERO, note="A terminated Counter-Party owes none.")
    value = max(ZERO, mce.value, eal.figure.value) + pul.value
    tpea = Figure("TPEA", value, "max(0, MCE, EAL) + PUL", parts=[mce, eal.figure, pul])
    tpes = Figure("TPES", max(ZERO, fce.figure.value) + ia.value, "max(0, FCE) + IA", parts=[fce.figure, ia])
    tpe = Figure("TPE", tpea.value + tpes.value, "TPEA + TPES", parts=[tpea, tpes])
    collateral, margin = listed("Collateral", account.collateral), rules.cite(rb.MARGIN)
    lock = Figure("Locked for auctions", account.auction_assigned)
    npe = npe or Figure("NPE", ZERO)
    acl = cents(collateral.value - rules[rb.MARGIN] * tpe.value - npe.value)
    aclc = Figure("ACLC", max(ZERO, acl), "max(0, FS − margin × TPES − NPE − margin × TPEA)", settings=margin)
    formula = "max(0, FS − margin × TPES − NPE − lock − margin × TPEA)"
    acld = Figure("ACLD", max(ZERO, acl - lock.value), formula, settings=margin, parts=[lock])
    crr = _auction_limit(account, aclc)
    parts, formula = (
        [collateral, tpe, npe, aclc, acld, crr],
        "FS − margin × TPE − NPE, where FS is collateral",
    )
    figure = Figure("ACL", acl, formula, settings=margin, parts=parts)
    figures = {"mce": mce, "pul": pul, "tpea": tpea, "ia": ia, "tpes": tpes, "tpe": tpe, "lock": lock}
    figures |= {"collateral": collateral, "aclc": aclc, "acld": acld, "acl": figure, "crr_limit": crr}
    figures["npe"] = npe
    terms = {**eal.terms, **fce.terms, "dam_limit": acld.value} | {n: one.value for n, one in figures.items()}
    terms["missing_inputs"] = Decimal(count_gaps(mce, eal.figure))
    return CreditAssessment(terms, figure, collateral.value, acl, aclc)


# The first release's name.
Assessment = CreditAssessment
