"""A second opinion on a few designs, without the shortcuts of the method that chose them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from geordb.common.arrays import Block
from geordb.common.frozen import frozen
from geordb.probability import normal
from geordb.reliability.estimate import Estimate, Settings, Status
from geordb.reliability.follow import follow
from geordb.reliability.form import form
from geordb.reliability.limit import RADIUS, Batch, Limit, length
from geordb.reliability.methods import around, fall_back, without_gradients
from geordb.reliability.points import REACH, Points, Solution
from geordb.reliability.sampling import importance
from geordb.reliability.subset import DEPTH, subset

#: A difference in β that matters.
TOLERANCE = 0.1
#: Statistics drawn for the exact confidence, and for a mode that must be sampled at each.
DRAWS, SAMPLED_DRAWS = 1000, 125
_PRECISION, _SUBSET_PRECISION = 0.007, 0.01
#: Importance sampling that ends with a larger standard error of β has missed the mark.
_TRUSTED = 0.02
_FEW = 12


@frozen
class Sampled:
    """One mode of some designs at the mean statistics."""

    estimate: Estimate
    solution: Solution
    #: Where the design points misled, and subset simulation gave the value.
    misled: Block


def sample_modes(
    batch: Batch, modes: Sequence[str], index: Block, settings: Settings
) -> tuple[dict[str, Sampled], Estimate]:
    """Each mode's sampled estimate, and that of any mode failing."""
    found = {mode: _sample(Limit(batch, (mode,)), index, settings) for mode in modes}
    estimates = [each.estimate for each in found.values()]
    betas = np.array([estimate.beta for estimate in estimates])
    system = estimates[0].take(np.arange(len(index)))
    for estimate in estimates[1:]:
        lower = ~(estimate.beta >= system.beta) & ~np.isnan(system.beta)
        system.put(lower, estimate.take(lower))
    # The weakest mode is the system unless another comes near it.
    near = betas < np.minimum(system.beta + REACH, RADIUS)
    shared = near.sum(axis=0) > 1
    awkward = (near & (np.array([f.misled for f in found.values()]) | (betas < 1))).any(axis=0)
    limit, weakest = Limit(batch, tuple(modes)), system.take(np.arange(len(index)))
    rows = np.flatnonzero(shared & ~awkward)
    if len(rows):
        points = Points.join([f.solution.design_points() for f in found.values()])
        distance = length(points.u)
        wanted = np.isin(points.owner, rows) & (distance < system.beta[points.owner] + 3)
        points = points.take(
            np.flatnonzero(wanted)[np.lexsort((distance[wanted], points.owner[wanted]))]
        )
        points = replace(points, owner=np.searchsorted(rows, points.owner))
        effort = Settings(settings.seed, precision=_PRECISION)
        system.put(rows, importance(limit, index[rows], points, effort))
    rows = np.flatnonzero(shared & (awkward | (system.status == Status.FAILED)))
    if len(rows):
        effort = Settings(settings.seed, precision=_SUBSET_PRECISION)
        system.put(rows, subset(limit, index[rows], effort))
    # Sampling error must not make the system look safer than one of its modes.
    safer = system.beta > weakest.beta
    system.put(safer, weakest.take(safer))
    return found, system


def _sample(limit: Limit, index: Block, settings: Settings) -> Sampled:
    """Importance sampling at the design points, with a watch for what they miss."""
    batch = limit.batch
    # Probes in every direction leave no room for a missed region, but only in a few dimensions.
    probed = not batch.arbitrary and batch.dimension <= _FEW
    solution = form(limit, index, settings.iterations, wide=probed)
    effort = Settings(settings.seed, precision=_PRECISION)
    estimate = around(limit, index, solution, effort)
    if probed:
        fall_back(limit, index, estimate, solution, effort)
    misled = (estimate.status == Status.FAILED) | (estimate.error > _TRUSTED)
    if not probed:
        watch = Settings(settings.seed, samples=10_000 if batch.arbitrary else 2_000)
        second = subset(limit, index, watch, DEPTH if batch.arbitrary else DEPTH - 2.5)
        gap = (second.beta - estimate.beta) / np.hypot(second.error + 0.01, estimate.error)
        # Importance sampling can only miss part of the side that it samples.
        seen = ((second.status == Status.OK) | (solution.beta < 0)) & (second.pf < 1)
        misled |= seen & (np.where(solution.beta < 0, gap, -gap) > 3)
    # So far out, a rough value is enough to show that the mode does not matter.
    misled &= batch.arbitrary | ~(estimate.beta - 3 * estimate.error > DEPTH - 1.5)
    rows = np.flatnonzero(misled)
    if len(rows):
        precision = _SUBSET_PRECISION * (1 if batch.arbitrary and batch.dimension < 30 else 2)
        effort = Settings(settings.seed + 1, precision=precision)
        better = without_gradients(limit, index[rows], effort, RADIUS)
        # A closer look may clear the suspicion; the more precise value then stands.
        own = estimate.take(rows)
        agree = np.abs(better.beta - own.beta) < 2.5 * np.hypot(better.error, own.error)
        misled[rows] = ~(agree & (own.error < better.error))
        estimate.put(rows[misled[rows]], better.take(misled[rows]))
    return Sampled(estimate, solution, misled)


def over_statistics(
    batch: Batch, mode: str, grid: Block, sampled: Sampled, settings: Settings
) -> Block:
    """β under each draw of the statistics; `grid` numbers the problems (designs, 1 + draws).

    Where FORM is close to the sampled β at the mean statistics, it solves each draw, less what
    it overstates there. Where it is not close, each draw is sampled.
    """
    limit, designs, index = Limit(batch, (mode,)), np.arange(len(grid)), grid[:, 1:].ravel()
    parent = np.repeat(designs, grid.shape[1] - 1)
    solution = follow(limit, grid, designs, sampled.solution, settings.iterations)
    estimate = Estimate.from_beta(solution.beta)
    rough = needs_sampling(sampled)[parent]
    excess = sampled.solution.beta - sampled.estimate.beta
    overstated = (excess > 3 * sampled.estimate.error) & (sampled.estimate.status == Status.OK)
    estimate.beta[:] -= np.where(overstated & ~needs_sampling(sampled), excess, 0)[parent]
    if rough.any():
        wanted = Solution(
            np.where(rough & ~sampled.misled[parent], solution.beta, np.nan), solution.points
        )
        effort = Settings(settings.seed, precision=0.02)
        estimate.put(rough, around(limit, index, wanted, effort).take(rough))
    fall_back(limit, index, estimate, solution, Settings(settings.seed, precision=0.03))
    return estimate.beta.reshape(len(grid), -1)


def needs_sampling(sampled: Sampled) -> Block:
    """Where FORM cannot stand in for sampling."""
    both_far = (sampled.estimate.beta > DEPTH - 1) & (sampled.solution.beta > DEPTH - 1)
    return np.asarray(
        ~(np.abs(sampled.estimate.beta - sampled.solution.beta) <= TOLERANCE) & ~both_far
    )


def exact_confidence(betas: Mapping[str, Block], targets: Mapping[str, float]) -> Block:
    """The share of draws in which every mode meets its target. NaN meets none."""
    return np.asarray(
        np.all([betas[mode] >= goal for mode, goal in targets.items()], axis=0).mean(axis=1)
    )


def exact_true_beta(beta: Block) -> tuple[Block, Block]:
    """-Φ⁻¹ of the mean pf over the draws, and the standard error of plain random draws."""
    pf = normal.cdf(-beta)
    mean = np.clip(-normal.quantile(pf.mean(axis=1)), -RADIUS, RADIUS)
    return mean, pf.std(axis=1) / np.sqrt(beta.shape[1]) / normal.pdf(mean)
