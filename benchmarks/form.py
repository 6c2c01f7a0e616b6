"""The published wall and footing: `geordb design` beside OpenTURNS on the same FORM problems."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks import form_loops
from benchmarks.agreement import column, differences
from benchmarks.footing_model import FOOTING
from benchmarks.markdown import Cells, ratio, run_cells, section, time_cells
from benchmarks.model import Model, Row
from benchmarks.process import geordb
from benchmarks.timing import BenchmarkError, Effort, Time, timed, total
from benchmarks.wall_model import WALL

#: Further out a branch of the wall has several design points, and one search may end at any.
_ORDINARY_BETA = 7
#: A larger difference at an ordinary β means that the two do not solve the same problems.
_MISMATCH = 0.02
_MANUAL_PROBLEMS = 500
#: The least number of turns that geordb and a tuned loop take.
_TURNS = 10


def wall(effort: Effort) -> str:
    """The published cantilever wall, beside OpenTURNS."""
    return _side_by_side("Cantilever wall", WALL, effort)


def footing(effort: Effort) -> str:
    """The published footing, beside OpenTURNS."""
    return _side_by_side("Footing", FOOTING, effort)


def _side_by_side(title: str, model: Model, effort: Effort) -> str:
    first = geordb("design", model.project)
    designs = first.table("designs")
    few = max(effort.size(_MANUAL_PROBLEMS) // model.problems_per_design, 2)
    scattered = [designs[k] for k in np.linspace(0, len(designs) - 1, few, dtype=int)]
    # Warm starts need neighbours, so the tuned loops take a stretch of the grid.
    stretch = designs[: effort.size(len(designs))]
    rounds = effort.runs(-(-_TURNS // sum(map(len, model.modes.values()))))
    own: list[Time] = []
    baseline = partial(_baseline, model, len(designs), own)
    rows = [
        baseline("OpenTURNS as in its manual", form_loops.manual, scattered, 1),
        baseline("OpenTURNS tuned", form_loops.tuned, stretch, rounds),
        baseline("OpenTURNS tuned, optimiser alone", form_loops.bare, stretch, rounds),
    ]
    cells = run_cells(replace(first, time=total(own).scaled(1 / len(own))))
    method = (
        f"`geordb design projects/{model.project}` with start-up, verification and files. "
        f"OpenTURNS is timed over its loop alone: {len(designs) * model.problems_per_design:,} "
        f"FORM problems, one for each of {len(designs)} designs, {len(model.points)} statistics "
        "points and every smooth branch. geordb runs after each branch, so that a machine whose "
        "speed drifts slows both alike, and each ratio is of the means of those turns. Differences "
        "are the largest in any mode's β, μβ or σβ. Failures are searches, among those timed, that "
        "gave no β."
    )
    return section(title, method, [{"Program": "geordb, whole process", **cells}, *rows])


def _baseline(
    model: Model,
    count: int,
    own: list[Time],
    name: str,
    loop: form_loops.Loop,
    designs: Sequence[Row],
    rounds: int,
) -> Cells:
    """Time a loop in turns with geordb, whose times are added to `own`."""
    turns = []

    def in_turn(*arguments: Any) -> np.ndarray:
        beta, time = timed(partial(loop, *arguments))
        turns.append(time)
        own.append(geordb("design", model.project).time)
        return beta

    for _ in range(rounds):
        found = form_loops.solve(in_turn, model, designs)
    time = total(turns).scaled(count / len(designs) / rounds)
    gaps = differences(model, found, designs)
    beta = np.array([column(designs, f"{mode}.beta") for mode in model.modes])
    ordinary = np.nanmax(gaps[beta < _ORDINARY_BETA])
    # The manual's loop may settle on a far branch when it loses the near one. That is a result.
    if loop is not form_loops.manual and not ordinary < _MISMATCH:
        raise BenchmarkError(f"{name} differs from geordb by {ordinary:.3f} in β")
    return {
        "Program": name if len(designs) == count else f"{name} ({len(designs)} designs, scaled)",
        **time_cells(time),
        "Against geordb": ratio(time, total(own[-len(turns) :]).scaled(1 / len(turns))),
        f"Difference, β < {_ORDINARY_BETA}": f"{ordinary:.4f}",
        "Difference, any β": f"{np.nanmax(gaps):.4f}",
        "Failures": f"{sum(np.isnan(branches).sum() for branches in found.values()):,}",
    }
