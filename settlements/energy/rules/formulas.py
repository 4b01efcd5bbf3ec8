"""Declaring a charge, or a term that charges share.

A formula's arguments name its inputs, in lower case: determinants, prices, settings and other formulas.
The first paragraph of its docstring is what explanations show.
"""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from settlements.energy.rules.exact import Column

F = TypeVar("F", bound=Callable[..., Column])
FORMULAS: dict[str, "Formula"] = {}


@dataclass(frozen=True)
class Formula:
    name: str
    function: Callable[..., Column]
    section: str
    stream: str = ""  # empty for a term, which is on no statement and is never rounded
    service: str = ""  # what stands for the x in its names
    shared_by: str = ""  # the term by which participants share what the function returns
    total: str = ""  # the name of a term's sum over the market, if not its own with TOT
    whole_run: str = ""  # the award over whose unbroken run of hours each value is worked out
    point_is: str = "point"  # the index of its inputs that its own point comes from

    @cached_property
    def inputs(self) -> list[str]:
        names = inspect.signature(self.function).parameters
        return [(name.replace("x", self.service) if self.service else name).upper() for name in names]

    @property
    def title(self) -> str:
        return self.function.__name__.replace("_", " ").capitalize()

    @property
    def text(self) -> str:
        written = inspect.getdoc(self.function) or inspect.getsource(self.function).rpartition("return ")[2]
        text = " ".join(written.split("\n\n")[0].split())
        return text.format(x=self.service) if self.service else text


def charge(name: str, *, section: str, stream: str, **options: Any) -> Callable[[F], F]:
    """Declare a charge type. Its amounts are rounded to the cent at the index that the function returns.

    With `shared_by`, the function takes market totals, named as a charge with TOT, and returns what the
    participants share in proportion to that term. With `each`, it is declared for each of those services.
    """
    return term(name, section=section, stream=stream, **options)


def term(name: str, *, section: str, each: Iterable[str] = ("",), **options: Any) -> Callable[[F], F]:
    """Declare an exact value that other formulas use."""

    def declare(function: F) -> F:
        for service in each:
            own = name.replace("x", service)
            if own in FORMULAS:
                raise ValueError(f"{own} is declared twice")
            shared_by = options.get("shared_by", "").replace("x", service)
            FORMULAS[own] = Formula(
                own, function, section, service=service, **options | {"shared_by": shared_by}
            )
        return function

    return declare
