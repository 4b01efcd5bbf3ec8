"""Routing and account numbers, as people type them."""

import re

from settlements.kernel.errors import UserError

_WEIGHTS = (3, 7, 1) * 3
_PREFIXES = {*range(13), *range(21, 33), *range(61, 73), 80}


def bare(number: str) -> str:
    return re.sub(r"[\s.-]", "", number).upper()


def routing_number(text: str) -> str:
    """An ABA routing number. A spreadsheet drops its leading zero, which the check digit lets us restore."""
    digits = bare(text)
    if not re.fullmatch(r"[0-9]{8,9}", digits):
        raise UserError(f"The routing number {text} does not have nine digits.")
    digits = digits.zfill(9)
    weighted = sum(weight * int(digit) for weight, digit in zip(_WEIGHTS, digits, strict=True))
    if weighted % 10 or not weighted or int(digits[:2]) not in _PREFIXES:
        raise UserError(f"The routing number {text} fails its check. Look for a mistyped digit.")
    return digits


def account_number(text: str) -> str:
    """The error does not repeat the number, as errors are logged."""
    number = bare(text)
    if not re.fullmatch(r"[A-Z0-9]{4,34}", number) or not re.search(r"[1-9]", number):
        raise UserError("An account number has 4 to 34 digits or letters, with a digit other than 0.")
    return number
