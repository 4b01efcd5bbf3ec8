"""Warnings, collateral calls and how much collateral may be withdrawn."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from credit import rulebook as rb
from credit.rules.limits import CreditAssessment
from settlements.kernel.explain import Figure
from settlements.kernel.money import ZERO, cents, total
from settlements.kernel.rulebook import Rulebook

OK, WARNING, SHORT = "ok", "warning", "short"
CASH_OR_LETTER, CASH, CASH_ABOVE_TPE = "cash_or_letter", "cash", "cash_above_tpe"
# The kinds of collateral that each form of a late-payment level takes, and what a notice calls them.
KINDS = {CASH_OR_LETTER: ("cash", "letter_of_credit"), CASH: ("cash",), CASH_ABOVE_TPE: ("cash",)}
WORDS = {CASH_OR_LETTER: "cash or letters of credit", CASH: "cash", CASH_ABOVE_TPE: "cash"}


def in_form(form: str, amounts: Mapping[str, Decimal]) -> Decimal:
    """How much of `amounts`, by kind, `form` takes."""
    return total(amounts.get(kind, ZERO) for kind in KINDS.get(form, ()))


@dataclass(frozen=True)
class Form:
    """The collateral that a late-payment level requires in certain kinds, and what is held in them."""

    name: str = ""
    required: Decimal = ZERO
    held: Decimal = ZERO

    @property
    def short(self) -> Decimal:
        return max(ZERO, self.required - self.held)


ANY_FORM = Form()


@dataclass(frozen=True)
class Shortage:
    """Collateral to be posted, and the part of it that must be in a form."""

    amount: Decimal
    form: str = ""
    in_form: Decimal = ZERO

    def after(self, posted: Mapping[str, Decimal]) -> "Shortage":
        """What is left once these amounts, by kind, have been posted."""
        left = max(ZERO, self.in_form - in_form(self.form, posted))
        return Shortage(max(ZERO, self.amount - total(posted.values())), self.form, left)


def _for_exposure(credit: CreditAssessment, factor: Figure | None) -> Decimal:
    unsecured = credit.cover - credit.terms["collateral"]
    return max(ZERO, cents(credit.terms["tpe"] * (factor.value if factor else 1)) - unsecured)


def required_form(
    credit: CreditAssessment, factor: Figure | None, name: str, held: Mapping[str, Decimal]
) -> Form:
    """A level's form applies to its share of TPE, and not to a lock or NPE."""
    if not name:
        return ANY_FORM
    exempt = _for_exposure(credit, None) if name == CASH_ABOVE_TPE else ZERO
    return Form(name, max(ZERO, _for_exposure(credit, factor) - exempt), in_form(name, held))


def required_collateral(credit: CreditAssessment, factor: Figure | None, form: Form = ANY_FORM) -> Figure:
    """`factor` is above 1 for a Counter-Party that has paid late."""
    tpe, collateral = credit.terms["tpe"], credit.terms["collateral"]
    value, scaled = _for_exposure(credit, factor), f"{'late-payment factor × ' if factor else ''}TPE"
    if "lock" in credit.terms:  # the 2026 rules, which have no unsecured limit
        value += credit.terms["npe"] + credit.terms["lock"]
        formula = f"{scaled} + NPE + lock"
        inputs = {"TPE": tpe, "NPE": credit.terms["npe"], "lock": credit.terms["lock"]}
    else:
        formula = f"max(0, {scaled} − unsecured limit)"
        inputs = {"TPE": tpe, "unsecured limit": credit.cover - collateral}
    parts = [factor] if factor else []
    if form.name:
        # What is held in other kinds does not make up for it, however much there is.
        value = max(value, collateral + form.short) if form.short else value
        formula += ", or collateral + what is short in the form required, if that is more"
        basis = "the part above TPE" if form.name == CASH_ABOVE_TPE else "all that is required for TPE"
        held = {"held": form.held, "short": form.short}
        parts.append(Figure(f"Required in {WORDS[form.name]}", form.required, basis, held))
    return Figure("Required collateral", value, formula, inputs, parts=parts)


def standing(credit: CreditAssessment, required: Decimal, rules: Rulebook) -> str:
    terms = credit.terms
    if required > terms["collateral"]:
        return SHORT
    if "lock" in terms:
        remainder = credit.cover - terms["tpes"] - terms["npe"] - terms["lock"]
        watched = [(terms["tpes"], credit.cover), (terms["tpea"], remainder)]
    else:
        watched = [(terms["tpe"], credit.cover)]
    near = any(exposure > 0 and exposure >= rules[rb.WARNING] * cover for exposure, cover in watched)
    return WARNING if near else OK


def target_now(asked: Shortage, short: Shortage, collateral: Decimal) -> Decimal:
    """The collateral held that would meet a call of which `asked` is still to post.

    A draw lowers it, so that the gap which the draw leaves belongs to a new call. The call's form binds only
    as far as the Counter-Party is still `short` in it.
    """
    return collateral + max(asked.amount, min(asked.in_form, short.in_form))


def amount_to_call(required: Decimal, collateral: Decimal, targets: Iterable[Decimal]) -> Decimal:
    """What is short beyond the calls still unmet, each of which needs collateral to reach its target."""
    return max(ZERO, required - max([collateral, *targets]))


def is_met(target: Decimal, required: Decimal, collateral: Decimal) -> bool:
    """A call is met by posting what it asked for, or by exposure falling until nothing is short."""
    return collateral >= min(target, required)


def withdrawable(credit: CreditAssessment, required: Decimal, assigned: Decimal) -> Decimal:
    """As much as leaves ACL at the auction limits assigned, and the required collateral in place."""
    return max(ZERO, min(credit.headroom - assigned, credit.terms["collateral"] - required))


def kept_after_termination(credit: CreditAssessment, required: Decimal, rules: Rulebook) -> Figure:
    """What a terminated Counter-Party cannot withdraw, until staff find that nothing further can fall due."""
    tpe, least = credit.terms["tpe"], rules[rb.KEPT_AFTER_TERMINATION]
    formula, inputs = "max(TPE, the least kept, required collateral)", {"TPE": tpe, "required": required}
    settings = rules.cite(rb.KEPT_AFTER_TERMINATION)
    return Figure("Kept after termination", max(tpe, least, required), formula, inputs, settings)
