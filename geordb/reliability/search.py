"""The nearest point of a smooth region to the origin, for a batch of regions at once.

This is sequential quadratic programming. Its first step is HL-RF's. After that a BFGS estimate
of the surface's curvature makes it a quasi-Newton method on the optimality conditions, which
settles where HL-RF zigzags. Every function enters through its unit normal and its linearised
distance, so the scale of g has no effect. Arrays hold the searches on their last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from geordb.common.arrays import Block
from geordb.reliability.limit import dot, length

#: From points (dimension, searches), the searches' numbers and a step, to the conditions at the
#: points and a step along each axis: (conditions, 1 + dimension, searches).
Conditions = Callable[[Block, Block, float], Block]

_DIFFERENCE = 1e-6
_LONGEST_STEP = 6.0
#: Steps in a row that must find nothing before a search past its horizon gives up, and before
#: one that gets nowhere does.
_STRIKES, _STRIKES_INSIDE = 3, 8
#: A search with this many refused steps is on a kink.
_REFUSALS = 14


class Outcome(IntEnum):
    """How a search ended."""

    CONVERGED = 0
    #: It found no sign of the region within its horizon.
    FAR = 1
    STUCK = 2


class Found(NamedTuple):
    """Where each search ended."""

    u: Block
    outcome: Block
    #: The distance of the nearest point that it saw inside the region; infinite if none.
    witness: Block
    #: The inverse Hessian, for a search that starts from here.
    inverse: Block
    #: The unit normal there, pointing out of the region.
    normal: Block
    #: More than one condition holds the point.
    corner: Block


class _Base(NamedTuple):
    """A point from which a step is tried, and what a trial must beat to replace it."""

    u: Block
    step: Block
    #: Of each condition: the unit normal, the gradient's length and the multiplier.
    normals: Block
    scales: Block
    multipliers: Block
    penalty: Block
    merit: Block
    strikes: Block


@dataclass
class _Progress:
    """What else each running search carries."""

    number: Block
    horizon: Block
    inverse: Block
    witness: Block
    fraction: Block
    refusals: Block


def nearest(
    conditions: Conditions,
    start: Block,
    inverse: Block,
    horizon: Block,
    iterations: int,
    tolerance: float,
) -> Found:
    """Search from each column of `start` for the nearest point where no condition is positive.

    A search converges when its point is within `tolerance` of lying along the normal, and within
    a tenth of that of the surface. The error in its distance is of the order of the square.
    """
    n, count = start.shape
    found = Found(
        start.copy(), np.full(count, Outcome.STUCK, np.int8), np.full(count, np.inf),
        inverse.copy(), np.zeros((n, count)), np.zeros(count, bool),
    )  # fmt: skip
    run = _Progress(
        np.arange(count), horizon, inverse, found.witness, np.ones(count), np.zeros(count)
    )
    trial, base = start, None

    for iteration in range(iterations if count else 0):
        values = conditions(trial, run.number, _DIFFERENCE)
        level, normals = values[:, 0], (values[:, 1:] - values[:, :1]).swapaxes(0, 1)
        scales = np.maximum(length(normals), 1e-300)
        normals /= scales
        scales /= _DIFFERENCE
        gaps = np.minimum(np.maximum(level / scales, -1e6), 1e6)
        squared, accepted = dot(trial, trial), np.isfinite(scales).all(axis=0)
        radius, inside = np.sqrt(squared), ~(level >= 0).any(axis=0)
        run.witness = np.where(inside, np.minimum(run.witness, radius), run.witness)
        if base:
            accepted &= _improves(base, run.fraction, squared, level)
            run.inverse = _learn(run.inverse, base, trial, normals, radius, accepted)

        step, multipliers, solvable = _step(trial, gaps, normals, run.inverse)
        normal, goal = _normal(normals, gaps, multipliers), trial + step
        settled = np.where(multipliers > 0, np.abs(gaps), gaps).max(axis=0) <= tolerance / 10
        aslant = length(trial - normal * dot(trial, normal))
        converged = accepted & settled & (aslant <= tolerance * np.minimum(radius, 1) + 1e-9)
        # The far side of a region also lies along the normal, but a step from it is long.
        converged &= length(step) <= np.minimum(0.1, 0.5 * radius) + 1e-3

        reach, edge = length(goal), run.horizon + 1
        # The straight-line estimate of the distance is one that the curvature cannot distort.
        straight = (gaps - dot(normals, trial[:, None])).max(axis=0)
        hopeless = (~solvable | (straight > run.horizon) | (reach > edge)) & ~inside
        step = goal * np.minimum(1, edge / reach) - trial
        step *= np.minimum(1, _LONGEST_STEP / length(step))
        penalty = 1.5 * np.maximum(multipliers.max(axis=0), radius) + 1e-3
        merit = _merit(squared, gaps, penalty, multipliers)
        strikes = hopeless * (base.strikes + 1 if base else 1)
        new = _Base(trial, step, normals, scales, multipliers, penalty, merit, strikes)
        if base and not accepted.all():
            new = _Base(*(np.where(accepted, a, b) for a, b in zip(new, base, strict=True)))
        run.fraction = np.where(accepted, 1, run.fraction * 0.35)
        run.refusals += ~accepted

        stalled = ~(run.fraction * length(new.step) > 1e-7) | (run.refusals >= _REFUSALS)
        gone = new.strikes >= np.where(radius > run.horizon, _STRIKES, _STRIKES_INSIDE)
        far = (gone | (stalled & (new.strikes > 0))) & (run.witness > run.horizon)
        done, base = converged | far | stalled | (iteration == iterations - 1), new
        if done.any():
            ended, local = run.number[done], np.flatnonzero(done)
            kinds = np.where(
                converged, Outcome.CONVERGED, np.where(far, Outcome.FAR, Outcome.STUCK)
            )
            corner = (multipliers > 1e-6).sum(axis=0) > 1
            ends = (
                np.where(converged, goal, base.u),
                kinds,
                run.witness,
                run.inverse,
                normal,
                corner,
            )
            for target, source in zip(found, ends, strict=True):
                target[..., ended] = source.take(local, axis=-1)
            if len(ended) == len(done):
                break
            kept = np.flatnonzero(~done)
            base = _Base(*(part.take(kept, axis=-1) for part in base))
            run = _Progress(*(part.take(kept, axis=-1) for part in vars(run).values()))
        trial = base.u + run.fraction * base.step
    return found


def _merit(squared: Block, gaps: Block, penalty: Block, multipliers: Block) -> Block:
    """Half the squared distance, with a penalty for being outside the region.

    A point somewhat inside is credited with most of what going back to the surface would gain.
    """
    credit = 0.9 * np.minimum(multipliers, penalty / 1.5) * np.maximum(gaps, -0.7)
    return np.asarray(0.5 * squared + np.where(gaps > 0, penalty * gaps, credit).sum(axis=0))


def _improves(base: _Base, fraction: Block, squared: Block, level: Block) -> Block:
    """Whether a trial lowers the merit.

    A good step along a curved surface leaves it by the square of its length (the Maratos
    effect), so a full step is allowed that much.
    """
    merit = _merit(squared, level / base.scales, base.penalty, base.multipliers)
    allowance = np.minimum(0.25 * dot(base.step, base.step), 0.1) * (fraction == 1)
    return np.asarray(merit <= base.merit + allowance)


def _normal(normals: Block, gaps: Block, multipliers: Block) -> Block:
    """The unit normal of the conditions that hold the point."""
    if len(gaps) == 1:
        return normals[:, 0]
    # With the origin on the surface no multiplier is left to say which condition that is.
    pull = (normals * (multipliers + 1e-12 * (gaps == gaps.max(axis=0)))).sum(axis=1)
    return np.asarray(pull / np.maximum(length(pull), 1e-300))


def _step(u: Block, gaps: Block, normals: Block, inverse: Block) -> tuple[Block, Block, Block]:
    """The quadratic programme's step, its multipliers, and whether it has a solution."""
    inward = np.einsum("ijp,jp->ip", inverse, u)
    bent = np.einsum("ijp,jkp->ikp", inverse, normals)
    need = gaps - dot(normals, inward[:, None])
    if len(gaps) == 1:
        stiffness = dot(normals, bent)
        multipliers = np.maximum(need, 0) / (stiffness + 1e-12)
        return -inward - bent[:, 0] * multipliers, multipliers, (stiffness > 1e-9)[0]
    multipliers = _dual(np.einsum("njp,nkp->jkp", normals, bent), need)
    step = -inward - (bent * multipliers).sum(axis=1)
    left = (gaps + dot(normals, step[:, None])).max(axis=0)
    return step, multipliers, left <= 1e-4 * (1 + np.abs(gaps.max(axis=0)))


def _dual(matrix: Block, need: Block) -> Block:
    """Multipliers (conditions, searches), by Murty's least-index rule for the active set."""
    identity, columns = np.eye(len(need))[:, :, None], np.arange(need.shape[1])
    matrix, active = matrix + 1e-9 * identity, need > 0
    for _ in range(6 * len(need)):
        system = np.where(active[:, None] & active, matrix, identity)
        multipliers = _solve(system, need * active)
        wrong = np.where(active, multipliers < 0, dot(matrix, multipliers[:, None]) < need - 1e-10)
        if not wrong.any():
            break
        active[wrong.argmax(axis=0), columns] ^= wrong.any(axis=0)
    return np.asarray(np.maximum(multipliers, 0))


def _solve(system: Block, right: Block) -> Block:
    """Gauss-Jordan on many small positive definite systems, which need no pivoting."""
    rows = np.concatenate([system, right[:, None]], axis=1)
    for k in range(len(rows)):
        pivot = rows[k] / rows[k, k]
        rows -= rows[:, k, None] * pivot
        rows[k] = pivot
    return rows[:, -1]


def _learn(
    inverse: Block, base: _Base, trial: Block, normals: Block, radius: Block, accepted: Block
) -> Block:
    """The BFGS update of the inverse Hessian, damped so that it stays positive definite."""
    moved = trial - base.u
    turn = np.einsum("nkp,kp->np", normals - base.normals, np.minimum(base.multipliers, radius))
    squared, bend = dot(moved, moved), dot(moved, turn)
    change = moved + turn * np.where(bend < -0.8 * squared, -0.8 * squared / bend, 1)
    rate = 1 / dot(moved, change)
    usable = accepted & np.isfinite(rate) & (squared > 1e-16)
    if not usable.all():
        rate, change = np.where(usable, rate, 0), np.where(usable, change, 0)
    image = np.einsum("ijp,jp->ip", inverse, change)
    outer = moved[:, None] * (rate * (0.5 * (1 + rate * dot(change, image)) * moved - image))
    result: Block = outer + outer.swapaxes(0, 1)
    result += inverse
    return result
