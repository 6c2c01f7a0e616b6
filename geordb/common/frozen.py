"""Frozen dataclasses that are quick to define."""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True)`, for fields that are plain or have a `default_factory`.

    That compiles six methods for each class, which for all of ours takes a tenth of the time of
    designing a wall. These methods are the same for every class.
    """
    # Without a docstring, `dataclass` makes one from a signature, which is slow too.
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(init=False, repr=False, eq=False)(cls)
    declared = fields(made)
    defaults = {each.name: each.default for each in declared}
    needed = [(k, each) for k, each in enumerate(declared) if each.default is MISSING]
    finish = getattr(cls, "__post_init__", None)

    def initialise(self: Any, /, *given: Any, **named: Any) -> None:
        own = self.__dict__
        own.update(defaults)
        own.update(zip(defaults, given, strict=False))
        if named or len(given) != len(defaults):
            complete(own, len(given), named)
        if finish:
            finish(self)

    def complete(own: dict[str, Any], count: int, named: dict[str, Any]) -> None:
        if count > len(defaults) or (named and not named.keys() <= {*list(defaults)[count:]}):
            raise TypeError(f"{cls.__name__} takes each of {', '.join(defaults)} once")
        own.update(named)
        for position, each in needed:
            if position >= count and each.name not in named:
                if each.default_factory is MISSING:
                    raise TypeError(f"{cls.__name__} needs {each.name}")
                own[each.name] = each.default_factory()

    def values(self: Any) -> tuple[Any, ...]:
        return tuple(map(self.__dict__.__getitem__, defaults))

    methods = {
        "__init__": initialise,
        "__eq__": lambda a, b: values(a) == values(b) if type(a) is type(b) else NotImplemented,
        "__hash__": lambda self: hash(values(self)),
        "__repr__": _represent,
        "__setattr__": refuse_change,
        "__delattr__": refuse_change,
    }
    for name, method in methods.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    return cls


def _represent(self: Any) -> str:
    parts = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self))
    return f"{type(self).__qualname__}({', '.join(parts)})"


def refuse_change(self: Any, name: str, *_: Any) -> None:
    """The `__setattr__` of a class whose instances never change."""
    raise FrozenInstanceError(f"cannot change {name!r} of a {type(self).__name__}")
