"""Marks the acts that need a second person.

A service says what it is doing, and carries on. The admin, the API and uploads run services under
`watching`, and keep their work only if a second person has approved the same acts with the same values.
The shell does not watch, and so goes straight through.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any

from settlements.kernel.first_release_acts import SENTENCES


class Act(str):
    """The sentence that an approver reads, with the stable id and the values that the approval covers."""

    id: str
    values: Mapping[str, Any]

    def __new__(cls, sentence: str, id: str = "", values: Mapping[str, Any] | None = None) -> "Act":
        act = super().__new__(cls, sentence)
        act.id, act.values = id, values or {}
        return act


_acts: ContextVar[list[str] | None] = ContextVar("acts", default=None)


def needs_approval(act: str, act_id: str = "", **values: Any) -> None:
    """`act` is only shown, and may be reworded. `values` must hold every code, date and amount in it.

    An act with no id is compared by its sentence.
    """
    if values and not act_id:
        raise TypeError("An act that has values needs an id.")
    if (acts := _acts.get()) is not None:
        acts.append(Act(act, act_id, values))


@contextmanager
def watching() -> Iterator[list[str]]:
    """The acts marked inside the block, in order."""
    acts: list[str] = []
    token = _acts.set(acts)
    try:
        yield acts
    finally:
        _acts.reset(token)


def act_keys(acts: Sequence[str]) -> list[dict[str, Any]]:
    """Each act's id and values as JSON, to be stored beside the sentences."""
    keys = [{"id": act.id, "values": dict(act.values)} for act in map(_as_act, acts)]
    return list(json.loads(json.dumps(keys, default=_as_text)))


def stored_acts(sentences: Sequence[str], keys: Sequence[Mapping[str, Any]]) -> list[str]:
    """The acts as they were proposed. The first release stored no keys."""
    if not keys:
        return list(sentences)
    return [Act(sentence, key["id"], key["values"]) for sentence, key in zip(sentences, keys, strict=True)]


def same_acts(acts: Sequence[str], approved: Sequence[str]) -> bool:
    """Whether `acts`, as `watching` gave them, are exactly the `approved` ones, in the same order."""
    return len(acts) == len(approved) and all(map(_is_same, map(_as_act, acts), map(_as_act, approved)))


def _is_same(act: Act, approved: Act) -> bool:
    if approved.id:
        return act_keys([act]) == act_keys([approved])
    if act.id in SENTENCES and SENTENCES[act.id](**act.values) == approved:
        return True
    return act == approved


def _as_act(act: str) -> Act:
    return act if isinstance(act, Act) else Act(act)


def _as_text(value: Any) -> str:
    """400 and 400.00 are one amount."""
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)
