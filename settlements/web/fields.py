"""Fields of inputs and answers. Any of Django REST framework's serves too."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from rest_framework import serializers

from settlements.kernel.money import DIGITS
from settlements.kernel.text import one_line
from settlements.markets.models import Market
from settlements.markets.services.markets import FIRST_YEAR, LAST_YEAR
from settlements.web.resources import resource_for, visible

FLOAT_DIGITS = 15

Integer = serializers.IntegerField
Float = serializers.FloatField
Flag = serializers.BooleanField
Json = serializers.JSONField
List = serializers.ListField
Dict = serializers.DictField


class Text(serializers.CharField):
    """One line, as in an imported file. A secret is taken as it is."""

    def to_internal_value(self, data: Any) -> str:
        text = super().to_internal_value(data)
        if self.write_only or "\0" in text:  # the field's own validator refuses a null
            return text
        try:
            if "\r" not in text.replace("\r\n", ""):
                return one_line(text)
        except ValueError:
            pass
        raise serializers.ValidationError("This holds a control character.", "control_character")


class Listed(serializers.CharField):
    """For a list's action: the admin fills it with the list's search and filters. See `rows_listed`."""

    def __init__(self, **options: Any) -> None:
        hint = "Only the rows of these filters, as a query string; `q` is the search."
        super().__init__(**{"default": "", "allow_blank": True, "help_text": hint, **options})


class Number(serializers.DecimalField):
    """An exact decimal, written as a string."""

    def __init__(self, places: int = 4, digits: int = 12, **options: Any) -> None:
        super().__init__(max_digits=digits + places, decimal_places=places, **options)

    def validate_precision(self, value: Decimal) -> Decimal:
        """Zeros at the end lose nothing, however many."""
        sign, digits, _ = parts = value.as_tuple()
        exponent = int(parts.exponent)
        while exponent < 0 and len(digits) > 1 and digits[-1] == 0:
            digits, exponent = digits[:-1], exponent + 1
        return super().validate_precision(Decimal((sign, digits, exponent)) if value else Decimal(0))

    def to_internal_value(self, data: Any) -> Decimal:
        if isinstance(data, float) and abs(data) >= 10 ** (FLOAT_DIGITS - (self.decimal_places or 0)):
            raise serializers.ValidationError("Send this as a string: as a JSON number it may lose digits.")
        return super().to_internal_value(data)

    def quantize(self, value: Decimal) -> Decimal:
        # Only inputs are limited to `digits`; whatever is stored must be shown.
        return value.quantize(Decimal(1).scaleb(-(self.decimal_places or 0)), "ROUND_HALF_UP") + 0


class Money(Number):
    def __init__(self, **options: Any) -> None:
        super().__init__(places=2, digits=DIGITS, **options)


class Date(serializers.DateField):
    """`usual_days` is how far from the open day it may be before a write is doubted."""

    def __init__(self, *args: Any, usual_days: int | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.usual_days = usual_days

    def to_internal_value(self, value: Any) -> date:
        day = super().to_internal_value(value)
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise serializers.ValidationError(f"Use a year from {FIRST_YEAR} to {LAST_YEAR}.")
        return day


class Month(Date):
    """Written 2025-07, and held as its first day."""

    def __init__(self, **options: Any) -> None:
        super().__init__(format="%Y-%m", input_formats=["%Y-%m", "%Y-%m-%d"], **options)

    def to_internal_value(self, value: Any) -> date:
        return super().to_internal_value(value).replace(day=1)


class Choice(serializers.ChoiceField):
    def __init__(self, choices: Any, **options: Any) -> None:
        super().__init__(list(getattr(choices, "choices", choices)), **options)


class Upload(serializers.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_empty_file=True, max_length=255, use_url=False, **options)


class Ref(serializers.Field[Any, Any, Any, Any]):
    """A row named by its resource's key, among those of the call's market that the caller may see."""

    def __init__(self, model: type[models.Model], **options: Any) -> None:
        self.model = model
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        resource, name = resource_for(self.model), self.model._meta.verbose_name
        rows = visible(self.model, self.context["caller"])
        if (market := self.context.get("market")) and resource.market_path:
            rows = rows.filter(**{resource.market_path: market.pk})
        text = serializers.CharField(max_length=200).run_validation(data)
        try:
            found = list(rows.filter(**{resource.key: text})[:2])
        except (ValueError, ValidationError):
            found = []
        if not found:
            raise serializers.ValidationError(f"There is no {name} {text}.", "does_not_exist")
        if len(found) > 1:
            raise serializers.ValidationError(f"More than one {name} is called {text}.", "ambiguous")
        return found[0]

    def to_representation(self, value: Any) -> str:
        return str(getattr(value, resource_for(self.model).key))


class Link(serializers.CharField):
    """For `extra`: the row that `find` gives, where no foreign key leads. The API gives its path."""

    def __init__(self, find: Callable[[Any], models.Model | None], **options: Any) -> None:
        self.find = find
        super().__init__(**options)

    def get_attribute(self, instance: Any) -> str | None:
        return _api_path(row) if (row := self.find(instance)) else None


class Computed(serializers.CharField):
    """For `extra`: the text that `find` gives for a row. If that takes a query, name it in `detail_only`."""

    def __init__(self, find: Callable[[Any], str], **options: Any) -> None:
        self.find = find
        super().__init__(allow_blank=True, **options)

    def get_attribute(self, instance: Any) -> str:
        return self.find(instance)


class Links(serializers.ListField):
    """As `Link`, for several rows. Neither examines who may see them, so name them in `staff_fields`."""

    child = serializers.CharField()

    def __init__(self, find: Callable[[Any], Iterable[models.Model]], **options: Any) -> None:
        self.find = find
        super().__init__(**options)

    def get_attribute(self, instance: Any) -> list[Any]:
        return [path for row in self.find(instance) if (path := _api_path(row))]


def _api_path(row: models.Model) -> str | None:
    path = resource_for(type(row)).path
    return reverse(f"api:{path}-detail", args=[row.pk]) if path else None


def market_field() -> Ref:
    return Ref(Market, required=False, help_text="The market's code. Needed only where there are several.")


def variant(field: Any, **options: Any) -> Any:
    """A field declared as `field` was, but for `options`."""
    return type(field)(*field._args, **deepcopy(field._kwargs) | options)
