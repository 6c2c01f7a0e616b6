"""How time and memory grow with designs, samples and processes."""

import filecmp
from collections.abc import Sequence
from dataclasses import replace
from math import isqrt

from benchmarks.markdown import ratio, run_cells, section
from benchmarks.process import Run, geordb
from benchmarks.sampling import CRUDE
from benchmarks.timing import BenchmarkError, Effort, total

_GRID = "`geordb design projects/wall.toml` on finer grids of base width and toe length"
#: The example's two thicknesses of stem and two of base.
_THICKNESSES = 4


def scale(effort: Effort) -> str:
    """1,000 and 10,000 designs, 10^8 samples, and two processes against one."""
    parts = _designs(effort, (1000, 10_000)), _samples(effort), _jobs(effort.size(160_000))
    return "\n".join(parts)


def million(effort: Effort) -> str:
    """A million wall designs, in one process and in two."""
    return _jobs(effort.size(1_000_000))


def _walls(count: int, *options: str, best_of: int = 1, tree: bool = False) -> Run:
    """Design `count` walls. The toes are short enough for the constraint to drop none."""
    pairs = count // _THICKNESSES
    toes = max(k for k in range(1, isqrt(pairs) + 1) if pairs % k == 0)
    settings = {
        "design.base_width.step": f"72 in / {pairs // toes - 1}",
        "design.toe_length.to": "36 in",
        "design.toe_length.step": f"36 in / {toes - 1}",
    }
    return geordb("design", "wall.toml", *options, settings=settings, best_of=best_of, tree=tree)


def _designs(effort: Effort, counts: Sequence[int]) -> str:
    runs = [_walls(effort.size(n), best_of=effort.runs(3)) for n in counts]
    rows = [
        {
            "Designs": f"{run.count('designs'):,}",
            **run_cells(run),
            "Ratio": ratio(run.time, runs[0].time),
        }
        for run in runs
    ]
    return section("Many designs", f"{_GRID}.", rows)


def _samples(effort: Effort) -> str:
    samples = effort.size(10**8)
    rows = [{"Samples": f"{samples:,}", **run_cells(CRUDE.check(samples))}]
    return section("Many samples", f"`geordb check` by crude Monte Carlo: {CRUDE}.", rows)


def _jobs(count: int) -> str:
    runs = [_walls(count, "--jobs", jobs, tree=True) for jobs in "1221"]
    one, two = (
        replace(runs[k], time=total([runs[k].time, runs[-1 - k].time]).scaled(0.5)) for k in (0, 1)
    )
    if not filecmp.cmp(one.file("designs.csv"), two.file("designs.csv"), shallow=False):
        raise BenchmarkError("one process and two wrote different results")
    rows = [
        {"`--jobs`": jobs, **run_cells(run), "Speed-up": ratio(one.time, run.time)}
        for jobs, run in (("1", one), ("2", two))
    ]
    method = (
        f"{_GRID}: {one.count('designs'):,} designs. Memory is that of all processes together. "
        "Each is the mean of two runs, in the order 1, 2, 2, 1 so that drift cancels. "
        "Both wrote the same table of designs, byte for byte."
    )
    return section("Several processes", method, rows)
