"""A resource says once how a model appears in the admin and the API, and to whom."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from importlib import import_module
from typing import Any, ClassVar

from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, When
from django.utils.module_loading import module_has_submodule
from django.utils.text import slugify
from rest_framework.fields import Field

from settlements.access.callers import Caller
from settlements.access.visibility import ALL, Own, StaffOnly, Visibility
from settlements.markets.models import Market
from settlements.store.paths import path_to

PACKAGES = ("config", "credit", "crr", "interest", "settlements")
_DECLARED: dict[type[models.Model], "Resource"] = {}


class BaseAction:
    """How a resource knows its actions. `actions.Action` builds on resources, so it is not named here."""

    name: str


class Resource:
    """Subclass this in an app's `api` module. Rows are read-only; they change only through actions."""

    model: ClassVar[type[Any]]
    visible: ClassVar[Visibility] = StaffOnly()
    path: ClassVar[str] = ""  # under /api/v1/; the model's plural name unless given
    key: ClassVar[str] = "pk"  # the field by which other rows and inputs name a row of one market
    columns: ClassVar[tuple[str, ...]] = ()  # of the admin's list
    ordering: ClassVar[tuple[str, ...]] = ("-pk",)  # of the admin's list
    search: ClassVar[tuple[str, ...]] = ()  # paths to text; the key and related keys unless given
    filters: ClassVar[tuple[str, ...]] = ()  # paths, besides the key, relations, choices, flags and dates
    found_by: ClassVar[str] = ""  # an indexed reference for the header's search box; the key unless given
    totals: ClassVar[Mapping[str, Any] | None] = None  # what the list adds up, by label; see totals.py
    conditions: ClassVar[Mapping[str, Q]] = {}  # yes-or-no filters, by name
    extra: ClassVar[Mapping[str, Field[Any, Any, Any, Any]]] = {}  # from properties and annotations
    hidden: ClassVar[tuple[str, ...]] = ()  # fields never shown
    detail_only: ClassVar[tuple[str, ...]] = ()  # fields too large for lists, besides `explanation`
    staff_fields: ClassVar[tuple[str, ...]] = ()  # fields that participants do not get
    reveals: ClassVar[tuple[str, ...]] = ()  # relations named even to those who cannot see the related row
    inlines: ClassVar[tuple[str, ...]] = ()  # reverse relations listed on a row's admin page
    is_feed: ClassVar[bool] = False  # ids are in commit order, so the filter `after` misses no row
    market_path: ClassVar[str | None] = None  # found through required foreign keys unless given

    def __init_subclass__(cls) -> None:
        if "model" not in vars(cls):
            return
        cls.path = cls.path or slugify(str(cls.model._meta.verbose_name_plural))
        if cls.model in _DECLARED or any(other.path == cls.path for other in _DECLARED.values()):
            raise ImproperlyConfigured(f"{cls.model.__name__} or {cls.path}/ already has a resource")
        if cls.market_path is None:
            cls.market_path = path_to(Market, cls.model)
        _DECLARED[cls.model] = cls()

    def queryset(self) -> QuerySet[Any]:
        """Override to add what `extra` needs."""
        return self.model._default_manager.all()

    def is_busy(self, row: Any) -> bool:
        """Whether a worker is about to change `row`, so that its page should reload itself."""
        return getattr(row, "status", None) in ("queued", "running")

    def title(self, row: Any) -> str:
        """What heads a row's page."""
        return str(row)

    def also_matching(self, caller: Caller, word: str) -> Q:
        """Override for rows that a search should find by more than their own text."""
        return Q()

    @cached_property
    def known_by(self) -> str:
        """For a row with no key: the field that a link to it shows in place of its id, if any does."""
        shown = [name for name in (*self.columns, *self.stored) if name in self.stored]
        shown = [name for name in shown if name not in self.staff_fields]
        named = [name for name in shown if name in ("reference", "code", "name", "title")]
        dated = [name for name in shown if isinstance(self.stored[name], models.DateField)]
        return next(iter(named + dated), "")

    @cached_property
    def stored(self) -> dict[str, models.Field[Any, Any]]:
        return {
            field.name: field
            for field in self.model._meta.concrete_fields
            if field.name not in self.hidden and not isinstance(field, models.BinaryField)
        }

    @cached_property
    def relations(self) -> dict[str, type[models.Model]]:
        return {name: related(field) for name, field in self.stored.items() if field.is_relation}

    @cached_property
    def actions(self) -> dict[str, Any]:
        """Each `actions.Action` declared on this resource or inherited by it, by name."""
        members = {name: value for cls in reversed(type(self).__mro__) for name, value in vars(cls).items()}
        return {value.name: value for value in members.values() if isinstance(value, BaseAction)}

    def names(self, *, detail: bool) -> list[str]:
        large = () if detail else ("explanation", *self.detail_only)
        return [name for name in {**self.stored, **self.extra} if name not in large]

    def shows(self, caller: Caller, name: str) -> bool:
        return caller.is_staff or name.split("__")[0] not in self.staff_fields

    def open_to(self, caller: Caller) -> bool:
        return self.visible.rows(caller) is not None

    def narrow(self, rows: QuerySet[Any], caller: Caller) -> QuerySet[Any]:
        """Those of `rows` that `caller` may see."""
        condition = self.visible.rows(caller)
        if condition is None:
            return rows.none()
        if caller.counter_party and self.market_path:
            rows = rows.filter(**{self.market_path: caller.counter_party.market_id})
        return rows.filter(condition)

    def rows(self, caller: Caller, *, detail: bool = True, titled: bool = True) -> QuerySet[Any]:
        """The caller's rows, ready to show: each relation's key is in `<name>_key`, if it may be known.

        Where that key is only an id, `titled` adds `<name>_title`, for a page to show instead.
        """
        keys: dict[str, Any] = {}
        for name, model in self.relations.items():
            key, guard = F(f"{name}__{key_of(model)}"), self.guard(caller, name)
            keys[f"{name}_key"] = Case(When(guard, then=key)) if guard else key
            other = resource_for(model)
            if titled and other.key == "pk" and name not in self.reveals and other.path and other.known_by:
                keys[f"{name}_title"] = F(f"{name}__{other.known_by}")
        rows = self.narrow(self.queryset(), caller).annotate(**keys)
        if detail:
            return rows
        listed = self.names(detail=False)
        fields = self.model._meta.concrete_fields
        large = [f for f in fields if isinstance(f, models.BinaryField) or f.name in self.stored]
        return rows.defer(*(field.name for field in large if field.name not in listed))

    def guard(self, caller: Caller, path: str) -> Q:
        """Holds where `caller` may see every row that `path` passes through."""
        guard = Q()
        for prefix, model in self._hops(path):
            if prefix in self.reveals or (caller.counter_party and self._leads_to_owner(prefix)):
                continue
            if resource_for(model).visible.rows(caller) != ALL:
                guard &= Q(Exists(visible(model, caller).filter(pk=OuterRef(prefix))))
        return guard

    def field_at(self, path: str) -> models.Field[Any, Any]:
        model = self.model
        for name in path.split("__"):
            field = model._meta.pk if name == "pk" else model._meta.get_field(name)
            model = field.related_model
        return field

    def market_of(self, row: Any) -> Market | None:
        if isinstance(row, Market):
            return row
        for name in self.market_path.split("__") if self.market_path else ():
            row = row and getattr(row, name)
        return row if isinstance(row, Market) else None

    def _hops(self, path: str) -> Iterator[tuple[str, type[models.Model]]]:
        names = path.split("__")
        for length in range(1, len(names) + 1):
            prefix = "__".join(names[:length])
            if (field := self.field_at(prefix)).is_relation:
                yield prefix, related(field)

    def _leads_to_owner(self, prefix: str) -> bool:
        return isinstance(self.visible, Own) and f"{self.visible.path}__".startswith(f"{prefix}__")


def related(field: Any) -> type[models.Model]:
    model: type[models.Model] = field.related_model
    return model


def is_id(field: Any) -> bool:
    """Whether it holds a database id, which means nothing to a reader."""
    return field.name in ("id", "cause_id", "subject_id") and isinstance(field, models.IntegerField)


def discover(room: str) -> list[Any]:
    """The module named `room`, such as `api`, in each of the project's apps that has one."""
    configs = [app for app in apps.get_app_configs() if app.name.split(".")[0] in PACKAGES]
    return [import_module(f"{app.name}.{room}") for app in configs if module_has_submodule(app.module, room)]


@cache
def resources() -> Mapping[type[models.Model], Resource]:
    discover("api")
    return _DECLARED


def resource_for(model: type[models.Model]) -> Resource:
    """A model that declares no resource is for staff only."""
    return resources().get(model) or Resource()


def key_of(model: type[models.Model]) -> str:
    return resource_for(model).key


def visible(model: type[models.Model], caller: Caller) -> QuerySet[Any]:
    """The rows of `model` that `caller` may see. Every page starts from this."""
    return resource_for(model).narrow(model._default_manager.all(), caller)
