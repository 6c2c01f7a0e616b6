"""Traced formulas as a flat list of numpy calls, with nothing in it that the outputs do not need."""

from collections.abc import Callable, Sequence
from operator import itemgetter, methodcaller
from typing import Any

import numpy as np

from geordb.common.arrays import Array
from geordb.common.tracing import Operation, Symbol

#: A value in a program: its symbol's number, and the sources of variation that it has rows for.
_Value = tuple[int, int]


class Program:
    """Computes `outputs` from `inputs`: the graph's leaves, and the symbols that are `given`.

    `moved` makes it a program for finite differences. A value then has a first row at the point
    itself, and another for each bit of `moved` that it varies with, so a function of one variable
    is computed twice however many variables there are. The outputs have all the rows.
    """

    def __init__(
        self,
        outputs: Sequence[Symbol],
        given: Callable[[Symbol], bool] = lambda _: False,
        moved: int = 0,
    ) -> None:
        needed, waiting = {}, list(outputs)
        while waiting:
            symbol = waiting.pop()
            if symbol.number not in needed:
                needed[symbol.number] = symbol
                if symbol.operation and not given(symbol):
                    waiting += symbol.arguments
        steps: dict[_Value, tuple[Operation, list[_Value]]] = {}

        def with_rows(symbol: Symbol, rows: int) -> _Value:
            own = symbol.number, symbol.varies & moved
            if own[1] in (0, rows):
                return own
            if (symbol.number, rows) not in steps:
                steps[symbol.number, rows] = methodcaller("take", _places(own[1], rows), 0), [own]
            return symbol.number, rows

        self.inputs: list[Symbol] = []
        constants = []
        for number, symbol in sorted(needed.items()):
            if symbol.constant:
                constants.append(symbol)
            elif symbol.operation is None or given(symbol):
                self.inputs.append(symbol)
            else:
                rows = symbol.varies & moved
                arguments = [with_rows(argument, rows) for argument in symbol.arguments]
                steps[number, rows] = symbol.operation, arguments
        results = [with_rows(symbol, moved) for symbol in outputs]
        first = [(symbol.number, symbol.varies & moved) for symbol in (*self.inputs, *constants)]
        self._steps, self._results, slots = _allocate(first, steps, results)
        self._rest = [symbol.arguments[0] for symbol in constants] + [None] * (slots - len(first))

    def __call__(self, inputs: list[Array]) -> list[Array]:
        """The outputs. The list of inputs is used up."""
        slots = inputs
        slots += self._rest
        for operation, arguments, target in self._steps:
            slots[target] = operation(*arguments(slots))
        return [slots[slot] for slot in self._results]


def _places(own: int, wanted: int) -> Array:
    """For each row of a value with `wanted` rows, that of one with `own` which equals it."""
    bits = [1 << k for k in range(wanted.bit_length()) if wanted >> k & 1]
    return np.array([0, *((own & (2 * bit - 1)).bit_count() if own & bit else 0 for bit in bits)])


def _allocate(
    first: list[_Value], steps: dict[_Value, tuple[Operation, list[_Value]]], results: list[_Value]
) -> tuple[list[tuple[Operation, Any, int]], list[int], int]:
    """The steps and the results by slot, and how many slots there are.

    A value's slot is used again after its last use, which frees its array while that is still
    in the processor's cache.
    """
    last: dict[_Value, _Value | None] = {a: value for value in steps for a in steps[value][1]}
    last |= dict.fromkeys(results)
    slot = {value: k for k, value in enumerate(first)}
    count, free, placed = len(first), list[int](), []
    for value, (operation, arguments) in steps.items():
        read = [slot[argument] for argument in arguments]
        free += [slot[a] for a in dict.fromkeys(arguments) if last[a] == value]
        if not free:
            free.append(count)
            count += 1
        slot[value] = free.pop()
        getter = itemgetter(*read) if len(read) > 1 else itemgetter(slice(read[0], read[0] + 1))
        placed.append((operation, getter, slot[value]))
    return placed, [slot[value] for value in results], count
