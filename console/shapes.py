"""Validating what is read from a file against annotated classes.

This is pydantic's own validator without its model classes, whose import alone would take as long
as the rest of the start-up.
"""

from collections.abc import Mapping
from datetime import date
from functools import cache
from types import UnionType
from typing import (
    Annotated,
    Any,
    ClassVar,
    Literal,
    NamedTuple,
    Self,
    Union,
    dataclass_transform,
    get_args,
    get_origin,
)

from pydantic_core import SchemaValidator, ValidationError

__all__ = ["Limits", "Shape", "ValidationError", "first_fault"]

_SIMPLE = {str: "str", int: "int", float: "float", bool: "bool", date: "date"}


class Limits(NamedTuple):
    """For `Annotated`. A function there checks, and may tidy, the valid value."""

    min_length: int | None = None
    max_length: int | None = None
    pattern: str | None = None
    ge: float | None = None
    le: float | None = None


@dataclass_transform(kw_only_default=True)
class Shape:
    """Its defaults are shared, so no value may be changed in place."""

    unknown_keys: ClassVar[Literal["forbid", "allow"]] = "forbid"

    def __init__(self, /, **values: object) -> None:
        vars(self).update(values)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.as_data() == other.as_data()

    @classmethod
    def validate(cls, data: object) -> Self:
        valid: Self = _validator(cls).validate_python(data)  # type: ignore[arg-type]
        return valid

    def replace(self, **changes: object) -> Self:
        return type(self)(**vars(self) | changes)

    def as_data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _fields(type(self))} | vars(self)


def first_fault(error: ValidationError) -> str:
    first = error.errors()[0]
    return f"{'.'.join(map(str, first['loc']))[:80] or 'the top'}: {first['msg']}"


@cache
def _validator(shape: type[Shape]) -> SchemaValidator:
    return SchemaValidator(_schema(shape))


def _fields(shape: type[Shape]) -> Mapping[str, Any]:
    own = reversed(shape.__mro__[: shape.__mro__.index(Shape)])
    return {name: hint for each in own for name, hint in each.__annotations__.items()}


def _schema(hint: Any) -> dict[str, Any]:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        schema = _schema(parts[0])
        for rule in parts[1:]:
            if isinstance(rule, Limits):
                schema |= {key: value for key, value in rule._asdict().items() if value is not None}
            else:
                schema = _then(schema, rule)
        return schema
    if origin in (Union, UnionType):
        (inner,) = set(parts) - {type(None)}
        return {"type": "nullable", "schema": _schema(inner)}
    if origin is Literal:
        return {"type": "literal", "expected": list(parts)}
    if origin is list:
        return {"type": "list", "items_schema": _schema(parts[0])}
    if origin is dict:
        keys, values = map(_schema, parts)
        return {"type": "dict", "keys_schema": keys, "values_schema": values}
    if hint in _SIMPLE:
        return {"type": _SIMPLE[hint]}
    fields = {
        name: {"type": "typed-dict-field", "schema": _schema(each)}
        | {"required": not hasattr(hint, name)}
        for name, each in _fields(hint).items()
    }
    table = {"type": "typed-dict", "fields": fields, "extra_behavior": hint.unknown_keys}
    return _then(table, lambda values: hint(**values))


def _then(schema: dict[str, Any], function: object) -> dict[str, Any]:
    after = {"type": "no-info", "function": function}
    return {"type": "function-after", "function": after, "schema": schema}
