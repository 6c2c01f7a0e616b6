"""Building blocks for the tables of a project file, and pydantic's errors in plain words."""

import copy
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Tag,
    ValidationError,
    model_validator,
)
from pydantic_core import core_schema

from geordb.common.errors import suggest
from geordb.project.source import Key

M = TypeVar("M", bound="Shape")


def choice(value: Any, choices: Iterable[Any]) -> Any:
    """The choice that `value` spells, whatever its case, spaces and hyphens; else `value`."""

    def folded(text: str) -> str:
        return re.sub(r"[-_\s]", "", text).lower().replace("generalised", "generalized")

    if not isinstance(value, str):
        return value
    spelt = (c for c in choices if not isinstance(c, bool) and folded(str(c)) == folded(value))
    return next(spelt, value)


def shown(value: Any) -> str:
    """A value of the file, briefly, for a message."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    text = str(value).lower() if isinstance(value, bool) else str(value)[:60]
    return f'"{text}"' if isinstance(value, str) else text


def _value(value: Any) -> float | str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"expected a number or an expression in quotes, not {shown(value)}")
    if not abs(value) < 1e300 or math.isnan(value):
        raise ValueError("this is not a finite number")
    return value


def _whole(value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float) or value % 1:
        raise ValueError(f"expected a whole number, not {shown(value)}")
    return int(value)


class Plain:
    """A validator and its JSON type. pydantic's `PlainValidator` is slow to build."""

    def __init__(self, check: Callable[[Any], Any], kind: str | list[str]) -> None:
        self._check, self.kind = check, kind

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._check)


#: A number in the project's units, or a quantity or an expression as text.
Value = Annotated[Any, Plain(_value, ["number", "string"])]
#: A whole number, which may be written 1e6.
Whole = Annotated[int, Plain(_whole, "integer")]

# A union is told apart by the TOML type of its value, so that errors speak of one form only.
ONE, LIST, TABLE = Tag("<one>"), Tag("<list>"), Tag("<table>")
TABLE_OR_ONE = Discriminator(lambda v: "<table>" if isinstance(v, dict | Shape) else "<one>")
LIST_OR_ONE = Discriminator(lambda v: "<list>" if isinstance(v, list) else "<one>")
ANY_FORM = Discriminator(
    lambda v: "<list>" if isinstance(v, list) else "<table>" if isinstance(v, dict) else "<one>"
)


class Shape(BaseModel):
    """A table with fixed keys."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _forgive_spelling(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        spelt = dict(table)
        for name in table.keys() & cls.model_fields.keys():
            annotation = cls.model_fields[name].annotation
            for literal in (annotation, *get_args(annotation)):
                if get_origin(literal) is Literal:
                    spelt[name] = choice(table[name], get_args(literal))
        return spelt


_EXPECTED = {
    "dict_type": "a table",
    "model_type": "a table",
    "model_attributes_type": "a table",
    "list_type": "a list in [ ]",
    "string_type": "text in quotes",
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "bool_type": "true or false",
}
#: Where a misplaced word belongs, or what this format calls it.
_SYNONYMS = {
    "std": "sd", "stdev": "sd", "sigma": "sd", "standard_deviation": "sd", "cv": "cov",
    "mu": "mean", "dist": "distribution", "type": "distribution", "start": "from", "stop": "to",
    "fs": "factor_of_safety", "fos": "factor_of_safety", "lower": "min", "upper": "max",
}  # fmt: skip


def validate(
    shape: type[M], data: Mapping[str, Any]
) -> tuple[M | None, list[tuple[Key, str, str]]]:
    """What can be saved of `data`, and (key, message, hint) for the rest.

    The faulty keys are taken out and the remainder is validated again, so that its own faults
    can be reported in the same run.
    """
    problems: list[tuple[Key, str, str]] = []
    remainder = dict(data)
    for attempt in range(8):
        try:
            return shape.model_validate(remainder), problems
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        remainder = copy.deepcopy(remainder)
        keys = [
            tuple(p for p in e["loc"] if p not in ("<one>", "<list>", "<table>")) for e in errors
        ]
        if not attempt:
            problems = [(k, *_explain(shape, k, e)) for k, e in zip(keys, errors, strict=True)]
        for key in reversed(keys):
            _remove(remainder, key)
    return None, problems


def _remove(data: Any, key: Key) -> None:
    """Take out the deepest part of `key` that exists, or the whole list that holds it."""
    holder, last = None, None
    for part in key:
        if not isinstance(data, dict) or part not in data:
            break
        holder, last, data = data, part, data[part]
    if holder is not None:
        del holder[last]


def _explain(shape: type[Shape], key: Key, error: Any) -> tuple[str, str]:
    kind, value = error["type"], error["input"]
    if kind == "extra_forbidden":
        known = _known_keys(shape, key[:-1])
        word = str(key[-1])
        word = _SYNONYMS[word.lower()] if _SYNONYMS.get(word.lower()) in known else word
        return "unknown key", suggest(word, known)
    if kind == "missing":
        return "this key is required", _known_keys(shape, key[:-1]).get(str(key[-1]), "")
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"]) or [error["ctx"]["expected"]]
        return f"{shown(value)} is not a choice here", suggest(str(value), choices)
    if kind in _EXPECTED:
        return f"expected {_EXPECTED[kind]}, not {shown(value)}", ""
    message = str(error["msg"]).removeprefix("Value error, ").replace(" after validation", "")
    return re.sub("^(Input|List|Value) should", "this should", message), ""


def _shapes_in(annotation: Any) -> Iterator[type[Shape]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Shape):
        yield annotation
    for argument in get_args(annotation):
        yield from _shapes_in(argument)


def _known_keys(shape: type[Shape], table: Key) -> dict[str, str]:
    """The keys that `table` may have, with their descriptions."""
    shapes = [shape]
    for part in table:
        fields = [s.model_fields[str(part)] for s in shapes if part in s.model_fields]
        shapes = [inner for field in fields for inner in _shapes_in(field.annotation)] or shapes
    return {
        field.alias or name: field.description or ""
        for inner in shapes
        for name, field in inner.model_fields.items()
    }
