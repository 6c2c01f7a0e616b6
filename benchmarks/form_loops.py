"""Three ways to solve every FORM problem of a model with OpenTURNS.

Each loop returns one branch's β as an array (designs, statistics points), NaN where it failed.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import openturns as ot

from benchmarks.model import Branch, Model, Row, failure

#: geordb reports any larger β as this.
RADIUS = 12.0
#: OpenTURNS raises these when a search fails or a formula is undefined.
FAILURES = (RuntimeError, TypeError, ValueError)

Loop = Callable[[Model, Branch, Sequence[Row]], np.ndarray]
#: From a solver whose starting point is set, and a limit state, to the design point.
Search = Callable[[ot.OptimizationAlgorithm, ot.Function], ot.Point]


def solve(loop: Loop, model: Model, designs: Sequence[Row]) -> dict[str, np.ndarray]:
    """Each mode's β, (branches, designs, statistics points)."""
    ot.Log.Show(ot.Log.NONE)
    return {
        mode: np.array([loop(model, branch, designs) for branch in branches])
        for mode, branches in model.modes.items()
    }


def manual(model: Model, branch: Branch, designs: Sequence[Row]) -> np.ndarray:
    """A Python function, new objects for each problem, and default settings from the mean."""
    beta = np.full((len(designs), len(model.points)), np.nan)
    for row, design in enumerate(designs):
        for column, statistics in enumerate(model.points):
            event = model.python_event(branch.function, design, statistics)
            solver = ot.AbdoRackwitz()
            solver.setStartingPoint([mean for mean, _ in statistics])
            try:
                form = ot.FORM(solver, event)
                form.run()
                beta[row, column] = form.getResult().getGeneralisedReliabilityIndex()
            except FAILURES:
                continue
    return beta


def tuned(model: Model, branch: Branch, designs: Sequence[Row]) -> np.ndarray:
    """Compiled limit states, reused objects and warm starts, through the `FORM` class."""
    normals = ot.RandomVector(ot.Normal(len(model.variables)))
    return _warm(partial(_by_form, normals), model, branch, designs)


def bare(model: Model, branch: Branch, designs: Sequence[Row]) -> np.ndarray:
    """As `tuned`, but calling the optimiser itself, with no event, distribution or `FORM`."""
    return _warm(_by_optimiser, model, branch, designs)


def _by_form(
    normals: ot.RandomVector, solver: ot.OptimizationAlgorithm, limit: ot.Function
) -> ot.Point:
    form = ot.FORM(solver, failure(limit, normals))
    form.run()
    return form.getResult().getStandardSpaceDesignPoint()


def _by_optimiser(solver: ot.OptimizationAlgorithm, limit: ot.Function) -> ot.Point:
    solver.setProblem(ot.NearestPointProblem(limit, 0.0))
    solver.run()
    return solver.getResult().getOptimalPoint()


def _solvers() -> list[ot.OptimizationAlgorithm]:
    """The fastest solver, then one that settles where that zigzags. Cobyla and SQP are slower.

    The tolerances are about the loosest that keep β within 0.003; the default is 1e-5.
    """
    solvers = [ot.AbdoRackwitz(), ot.NLopt("LD_SLSQP")]
    for solver, iterations, tolerance in zip(solvers, (15, 100), (3e-4, 1e-6), strict=True):
        solver.setMaximumIterationNumber(iterations)
        solver.setMaximumAbsoluteError(tolerance)
        solver.setMaximumRelativeError(tolerance)
        solver.setMaximumResidualError(tolerance)
        solver.setMaximumConstraintError(3e-4)
    return solvers


def _warm(search: Search, model: Model, branch: Branch, designs: Sequence[Row]) -> np.ndarray:
    """Start each design from the last one's design point, and its shifted points from its own.

    A branch that is out of reach at the mean statistics is not tried at the others.
    """
    limits = [model.compiled(branch.formula, statistics) for statistics in model.points]
    solvers, origin = _solvers(), ot.Point(len(model.variables))

    def nearest(limit: ot.Function, start: ot.Point) -> ot.Point | None:
        # OpenTURNS cannot differentiate a formula with `var`. Left alone, it tries at every call
        # before it takes differences, which doubles the time of the loop.
        limit.setGradient(ot.NonCenteredFiniteDifferenceGradient(1e-6, limit.getEvaluation()))
        for solver in solvers:
            solver.setStartingPoint(start)
            try:
                return search(solver, limit)
            except FAILURES:
                continue
        return None

    beta, start = np.full((len(designs), len(limits)), np.nan), origin
    for row, design in enumerate(designs):
        geometry = ot.Point(model.geometry(design))
        for column, limit in enumerate(limits):
            limit.setParameter(geometry)
            point = nearest(limit, start)
            if point is not None:
                beta[row, column] = math.copysign(point.norm(), limit(origin)[0])
            if column == 0:
                if not beta[row, 0] < RADIUS:
                    beta[row, 1:] = RADIUS
                    start = origin if point is None else point
                    break
                start = point
    return beta
