"""The kinds of value that go in and out. Each takes one spelling, and guesses nothing."""

import re
from collections.abc import Callable, Mapping
from datetime import date, datetime
from typing import Any, TypeVar

from django.http import QueryDict
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from api.protocol.problems import WHOLE
from documents.store import SentFile
from settlement.rules.money import Cents, Exact, cents_text, decimal_text
from settlement.tables import limits
from settlement.tables.cells import CellError, parse_code, parse_date, parse_label, parse_number, parse_text
from settlement.tables.convert import shortened
from settlement.tables.files.strict_json import Number

Value = TypeVar("Value")

DECIMAL = r"^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$"


@extend_schema_serializer(many=False)  # a list answers with one page
class Shape(serializers.Serializer[Any]):
    # It has no docstring, since the schema would give that as the description of every shape.

    def to_internal_value(self, data: Any) -> Any:
        """Refuses a field that it does not know, or a misspelled charge would be lost in silence."""
        if not isinstance(data, Mapping):
            raise ValidationError({WHOLE: ["An object is expected."]})
        errors: dict[str, Any] = {
            shortened(name) or name: ["There is no such field."] for name in data if name not in self.fields
        }
        if isinstance(data, QueryDict):
            repeated = (name for name, values in data.lists() if len(values) > 1 and name in self.fields)
            single = (name for name in repeated if not isinstance(self.fields[name], serializers.ListField))
            errors |= {name: ["Give this only once."] for name in single}
        try:
            values = super().to_internal_value(data)
        except ValidationError as error:
            raise ValidationError({**errors, **serializers.as_serializer_error(error)}) from None
        if errors:
            raise ValidationError(errors)
        return values


class Text(serializers.CharField):
    parse = staticmethod(parse_text)

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_length": limits.TEXT_CHARACTERS, **options})

    def to_internal_value(self, data: Any) -> str:
        if type(data) is not str:
            raise ValidationError("A string is expected.")
        return _parsed(self.parse, data)


class Reference(Text):
    """A QSE's own name for a deal, which is kept in capitals."""

    parse = staticmethod(parse_label)

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=limits.CODE_CHARACTERS, **options)


class Code(Reference):
    parse = staticmethod(parse_code)


class Decimal(serializers.Field[Any, Any, Any, Any]):
    """Goes out as a string. Comes in as a string or a number, and is read exactly."""

    example = "12.5"

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str) or not re.fullmatch(DECIMAL, data):
            raise ValidationError('A decimal number is expected, such as "1234.50".')
        return _parsed(parse_number, str(data))

    def to_representation(self, value: Any) -> str:
        return decimal_text(Exact(value))


class Money(Decimal):
    """Whole cents, written as dollars."""

    example = "1234.50"

    def to_internal_value(self, data: Any) -> Cents:
        cents = super().to_internal_value(data) * 100
        if cents.denominator != 1:
            raise ValidationError("An amount in whole cents is expected.")
        return int(cents)

    def to_representation(self, value: Cents) -> str:
        return cents_text(int(value))


class Count(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": 1, "max_value": 10**9, **options})


class Flag(serializers.BooleanField):
    default_empty_html: Any = serializers.empty

    def to_internal_value(self, data: Any) -> bool:
        if isinstance(data, Number) or data not in (True, False, "true", "false"):
            raise ValidationError("Either true or false is expected.")
        return data in (True, "true")


class Choice(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str) or data not in self.choice_strings_to_values:
            raise ValidationError(f"One of {', '.join(self.choice_strings_to_values)} is expected.")
        return self.choice_strings_to_values[data]


class Day(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if not isinstance(value, str) or not re.fullmatch(r"\d{4}-\d\d-\d\d", value, re.ASCII):
            raise ValidationError("A date is expected, such as 2021-02-13.")
        return _parsed(parse_date, value)


class Moment(serializers.DateTimeField):
    """Goes out in Central Prevailing Time. Comes in with any offset, but never without one."""

    def to_internal_value(self, value: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(value)
        except (TypeError, ValueError):
            moment = None
        if moment is None or moment.tzinfo is None:
            raise ValidationError("A time with its offset is expected, such as 2021-02-13T09:00:00-06:00.")
        if not limits.FIRST_YEAR <= moment.year <= limits.LAST_YEAR:
            raise ValidationError(f"A year from {limits.FIRST_YEAR} to {limits.LAST_YEAR} is expected.")
        return moment

    def to_representation(self, value: datetime) -> str:
        return timezone.localtime(value).isoformat(timespec="seconds")


@extend_schema_field({"type": "string", "format": "binary"})
class File(serializers.FileField):
    def to_internal_value(self, data: Any) -> Any:
        return SentFile(super().to_internal_value(data))


class Many(serializers.ListField):
    """A list that may be left out, unless it must not be empty."""

    def __init__(self, child: serializers.Field[Any, Any, Any, Any], **options: Any) -> None:
        optional = {"default": list} if options.get("allow_empty", True) and "required" not in options else {}
        super().__init__(child=child, **{"max_length": 10_000, **optional, **options})


class Unchecked(Many):
    """Its items are described in the schema, and checked later, one by one."""

    def run_child_validation(self, data: Any) -> Any:
        return data


def _parsed(parse: Callable[[str], Value], text: str) -> Value:
    try:
        return parse(text)
    except CellError as error:
        raise ValidationError(str(error)) from None
