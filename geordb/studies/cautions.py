"""What a reader should know about one design, beyond its numbers."""

from collections.abc import Sequence

import numpy as np

from geordb.common.arrays import Array, Block
from geordb.probability import normal
from geordb.project.problems import Problems
from geordb.project.values import nominal_model
from geordb.reliability.estimate import Settings
from geordb.reliability.limit import Batch
from geordb.reliability.methods import solve
from geordb.reliability.propagation import Plan
from geordb.report.formats import quantity
from geordb.studies.evaluator import nominal_margin
from geordb.studies.ranking import Ranking

#: A state outside the model's range matters when it is this likely beside failure, or its target.
_NOTABLE = 0.1


class _Hazards(Problems):
    """A design's hazards as limit states, each named by its description."""

    def hazards(self, u: Block, index: Array) -> dict[str, Array]:
        return {hazard.description: hazard.margin for hazard in self.model(u, index).hazards()}

    def margins(self, modes: Sequence[str], u: Block, index: Array) -> list[list[Array]]:
        found = self.hazards(u, index)
        return [[found[mode]] for mode in modes]

    def pieces(self, mode: str) -> tuple[int, int]:
        return 1, 0

    def conditions(self, mode: str, piece: int, u: Block, index: Array) -> list[Array]:
        return [self.hazards(u, index)[mode]]

    shifted = Batch.shifted


def cautions(ranking: Ranking, row: int) -> list[str]:
    """Warnings: a mode that fails with no target to say so, and likely states outside the model."""
    project, design = ranking.project, ranking.evaluation.take([row]).designs
    targeted = {need.mode for need in ranking.requirements}
    said = [
        f"{mode} has no target, and fails at nominal values."
        for mode in project.modes
        if targeted and mode not in targeted and nominal_margin(project, design, mode)[0] < 0
    ]
    for combination in project.target.combinations:
        with np.errstate(all="ignore"):
            hazards = nominal_model(project, design, combination.factors).hazards()
            entered = [hazard.description for hazard in hazards if np.any(hazard.margin < 0)]
        said += [f"At the design values of {combination.name}, {words}." for words in entered]
    if not project.variables:
        return said
    problems = _Hazards(project, design, Plan.known(len(project.uncertain)))
    with np.errstate(all="ignore"):
        margins = problems.hazards(np.zeros((problems.dimension, 1)), np.arange(1))
    varying = [name for name, margin in margins.items() if np.ndim(margin)]
    failure = max(ranking.of(mode, "pf")[row] for mode in project.modes)
    failure = min([failure, *(normal.cdf(-goal) for goal in project.target.beta.values())])
    for name, estimate in solve(problems, varying, (1, 1), "form", Settings(), {}).items():
        chance = float(estimate.pf[0, 0])
        if chance > max(_NOTABLE * failure, 1e-7):
            said.append(f"There is a {quantity(chance, style='probability')} chance that {name}.")
    return said
