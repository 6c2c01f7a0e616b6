"""Elapsed and CPU time, and how much effort a run of the benchmarks spends."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


class BenchmarkError(Exception):
    """A command failed, or two programs' answers differ, so there is no time to report."""


@dataclass(frozen=True)
class Effort:
    """`quick` shrinks every job. That shows the benchmarks work, but start-up then dominates."""

    quick: bool = False

    def size(self, full: int) -> int:
        """The number of samples or designs to use in place of `full`."""
        return full // 10 if self.quick else full

    def runs(self, full: int) -> int:
        """How many runs to make."""
        return 1 if self.quick else full


@dataclass(frozen=True)
class Time:
    """Seconds on the clock, and on the processor. They differ on a busy machine."""

    seconds: float
    cpu: float

    def scaled(self, factor: float) -> "Time":
        return Time(self.seconds * factor, self.cpu * factor)


def total(times: Sequence[Time]) -> Time:
    return Time(sum(each.seconds for each in times), sum(each.cpu for each in times))


def timed(work: Callable[[], T], best_of: int = 1) -> tuple[T, Time]:
    """The result and time of the fastest of some calls in this process."""

    def once() -> tuple[T, Time]:
        clock, cpu = time.perf_counter(), time.process_time()
        result = work()
        return result, Time(time.perf_counter() - clock, time.process_time() - cpu)

    return min((once() for _ in range(best_of)), key=lambda run: run[1].seconds)
