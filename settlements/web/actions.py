"""An action is declared once, as a method of a resource, and serves the admin and the API alike."""

import inspect
from collections.abc import Callable, Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, get_type_hints

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Model
from django.http import Http404, QueryDict
from rest_framework import serializers

from settlements.access import approvals, audit
from settlements.access.callers import Caller, caller_for
from settlements.access.models import Proposal
from settlements.kernel.errors import UserError
from settlements.kernel.unlikely import doubt_date
from settlements.markets.models import Market
from settlements.markets.services import lock
from settlements.store.audit import acting, because_of
from settlements.store.snapshot import repeatable_read
from settlements.store.writes import rows_written
from settlements.web.errors import messages_of
from settlements.web.fields import Date, Upload, market_field
from settlements.web.resources import BaseAction, Resource, resource_for, resources, visible


@dataclass(frozen=True)
class ActionCall:
    """Who acts, in which market, and on which row if the action is on one."""

    caller: Caller
    market: Any
    row: Any = None
    approver: User | None = None  # the second person, once there is one

    @property
    def user(self) -> User:
        return self.caller.user


@dataclass(frozen=True)
class Proposed:
    """What an action gives when it was held for a second person."""

    proposal: Proposal


@dataclass(frozen=True)
class Queued:
    """What an action gives when `job` is still to fill in `row`."""

    job: Any
    row: Any


@dataclass(frozen=True)
class Repeated:
    """What an action gives when it changed nothing. `result` is its row or its message."""

    result: Any


class ActionInputs(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # A misspelt optional field would otherwise be silently dropped.
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            message = f"Unknown field. The fields are: {', '.join(self.fields) or 'none'}."
            raise serializers.ValidationError({"non_field_errors": [f"{unknown[0]!r}: {message}"]}, "unknown")
        return super().to_internal_value(data)


@dataclass(eq=False)
class Action(BaseAction):
    function: Callable[..., Any]
    label: str
    roles: Collection[str]
    inputs: Mapping[str, Any]
    on_row: bool
    reads: bool = False  # a GET that changes nothing
    when: Callable[[Any], Any] | None = None  # the rows on which the admin offers it
    locks: bool = True  # hold the market's books from before the inputs are read
    prefill: bool = False  # the admin's form starts from the row's values
    listed: bool = True  # whether the admin shows a button for it
    confirms: str = ""  # a field of the row that the admin shows above the form

    def __set_name__(self, owner: type[Resource], name: str) -> None:
        self.owner, self.name, self.slug = owner, name, name.strip("_").replace("_", "-")

    @property
    def resource(self) -> Resource:
        return resource_for(self.owner.model)

    @property
    def address(self) -> str:
        return f"{self.resource.path}/{self.slug}"

    @property
    def help(self) -> str:
        return inspect.getdoc(self.function) or ""

    @cached_property
    def returns(self) -> Any:
        return get_type_hints(self.function)["return"]

    @cached_property
    def is_sealed(self) -> bool:
        """Whether it writes sealed rows, whose inputs must then stay off the audit trail."""
        written = (self.resource, *([resources()[self.returns]] if self.returns in resources() else []))
        return any(each.visible.seals for each in written)

    @cached_property
    def takes_files(self) -> bool:
        return any(isinstance(getattr(field, "child", field), Upload) for field in self.inputs.values())

    @cached_property
    def can_be_deferred(self) -> bool:
        """Whether its inputs can wait in a market's inbox, which files and secrets cannot."""
        secret = any(field.write_only for field in self.inputs.values())
        return bool(self.resource.market_path) and not (self.reads or self.takes_files or secret)

    @cached_property
    def takes_market(self) -> bool:
        return not self.on_row and self.resource.market_path not in ("", "pk")

    @cached_property
    def serializer(self) -> type[ActionInputs]:
        inputs = ({"market": market_field()} if self.takes_market else {}) | deepcopy(dict(self.inputs))
        title = "".join(word.title() for word in self.address.replace("/", "-").split("-"))
        return type(f"{title}Serializer", (ActionInputs,), inputs)

    @property
    def fields(self) -> Any:
        return self.serializer().fields

    def find(self, caller: Caller, pk: Any) -> Any:
        """The row acted on, if `caller` may act and may see it."""
        if not caller.has(self.roles):
            raise PermissionDenied(f"This needs the role {' or '.join(sorted(self.roles))}.")
        if not self.on_row:
            return None
        if (row := self.resource.narrow(self.resource.queryset(), caller).filter(pk=pk).first()) is None:
            raise Http404
        return row

    def run(self, caller: Caller, via: str, pk: Any, data: Any) -> Any:
        """Check, then do or propose, all in one transaction."""
        with repeatable_read() if self.reads else transaction.atomic():
            call, values, given = self.prepare(caller, pk, data)
            if self.reads:
                return self.function(self.resource, call, **values)
            self._doubt_dates(call, values)
            acting(caller.user.username, via, self.address)
            shown = None if self.is_sealed else given
            with transaction.atomic():
                audit.record(caller.user.username, via, "action", self.address, call.row, shown)
                before = rows_written()
                result = self._do_or_propose(call, values, given)
                if before is None or not isinstance(result, Model | str) or rows_written() != before:
                    return result
                transaction.set_rollback(True)  # the trail must not say that this user did it
            audit.record(caller.user.username, via, "no change", self.address, call.row, shown)
            return Repeated(result)

    def _do_or_propose(self, call: ActionCall, values: dict[str, Any], given: dict[str, Any]) -> Any:
        try:
            return approvals.attempt(lambda: self.function(self.resource, call, **values), [])
        except approvals.Unapproved as held:
            request = {"action": self.address, "row": call.row and call.row.pk, "inputs": given}
            return Proposed(
                approvals.propose(call.user, call.market, self.label, held.acts, "action", request)
            )

    def _doubt_dates(self, call: ActionCall, values: Mapping[str, Any]) -> None:
        for name, field in self.inputs.items():
            if call.market and isinstance(field, Date) and values.get(name):
                doubt_date(f'"{name}"', values[name], call.market.business_date, field.usual_days)

    def prepare(
        self, caller: Caller, pk: Any, data: Any, *, locking: bool = True
    ) -> tuple[ActionCall, dict[str, Any], dict[str, Any]]:
        """The call, its arguments, and its inputs as JSON without the secret ones."""
        row = self.find(caller, pk)
        market = chosen_market(caller, data) if self.takes_market else self.resource.market_of(row)
        if market and locking and self.locks and not self.reads:
            lock(market)
            row = self.find(caller, pk)  # it may have changed while we waited
        inputs = self.serializer(data=data, context={"caller": caller, "market": market})
        inputs.is_valid(raise_exception=True)
        values = dict(inputs.validated_data)
        if self.takes_market:
            values["market"] = market
        given = {
            name: None if value is None else inputs.fields[name].to_representation(value)
            for name, value in values.items()
            if not inputs.fields[name].write_only
        }
        if self.takes_market:
            del values["market"]
        return ActionCall(caller, market, row), values, given


def chosen_market(caller: Caller, data: Any) -> Market:
    """The market that a request names, or the only one that the caller has."""
    code = data.get("market") if isinstance(data, Mapping | QueryDict) else None
    markets = list(visible(Market, caller))
    found = [market for market in markets if code in (None, "") or market.code.lower() == str(code).lower()]
    if len(found) != 1:
        codes = ", ".join(market.code for market in markets)
        message = f"Choose one of the markets: {codes}." if markets else "There is no market yet."
        raise serializers.ValidationError({"market": [message]})
    market: Market = found[0]
    return market


def _declare(on_row: bool) -> Callable[..., Callable[[Callable[..., Any]], Action]]:
    def declare(
        label: str, roles: Collection[str], inputs: Mapping[str, Any] | None = None, **options: Any
    ) -> Callable[[Callable[..., Any]], Action]:
        return lambda function: Action(function, label, roles, inputs or {}, on_row, **options)

    return declare


row_action = _declare(on_row=True)
list_action = _declare(on_row=False)


def find_action(address: str) -> Action:
    actions: dict[str, Action] = {
        action.address: action for each in resources().values() for action in each.actions.values()
    }
    return actions[address]


@approvals.performs("action")
def _perform(proposal: Proposal, approver: User) -> None:
    """Run the action again as its proposer, whose roles and view must still allow it."""
    action, caller = find_action(proposal.request["action"]), caller_for(proposal.proposed_by)
    try:
        call, values, _ = action.prepare(caller, proposal.request["row"], proposal.request["inputs"])
    except (PermissionDenied, Http404):
        raise UserError(f"{caller.user} may no longer do this, so it cannot be approved.") from None
    except serializers.ValidationError as error:
        raise UserError(f"The proposal no longer holds: {' '.join(messages_of(error.detail))}") from None
    call = replace(call, approver=approver)
    because_of(f"proposal {proposal.pk}")
    approvals.attempt(lambda: action.function(action.resource, call, **values), proposal.proposed_acts)


# The first release's names.
Call = ActionCall
Inputs = ActionInputs
