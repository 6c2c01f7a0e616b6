"""Verification of chosen designs, and whether it bears out the method's answer."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from geordb.common.arrays import Block
from geordb.common.frozen import frozen
from geordb.project.axes import tidy
from geordb.project.model import Project
from geordb.project.problems import Problems
from geordb.reliability import verification
from geordb.reliability.estimate import Estimate, Settings, Status
from geordb.reliability.limit import RADIUS
from geordb.reliability.propagation import Plan
from geordb.reliability.verification import TOLERANCE, Sampled
from geordb.report.formats import quantity
from geordb.report.table import Table
from geordb.studies.evaluator import Evaluation, settings_of
from geordb.studies.ranking import Ranking, Requirement
from geordb.studies.runner import Runner

#: Standard errors that count as sampling error.
_SIGMAS = 2


@frozen
class Verified:
    """What verification found of one design."""

    #: Its row of the `verification` table.
    row: dict[str, Any]
    sampled: dict[str, Estimate]
    #: Each mode's β under sampled statistics, when some are uncertain.
    draws: dict[str, Block]
    #: Targets that it shows to be missed, and other disagreements, in words.
    misses: tuple[str, ...]
    remarks: tuple[str, ...]
    #: Of samples that were NaN.
    warnings: tuple[str, ...]
    #: A numerical failure could change its verdict.
    unsound: bool


def verify(ranking: Ranking, rows: Sequence[int], runner: Runner) -> list[Verified]:
    """Verify some designs, each on its own, so that its result does not depend on the others."""
    tasks = [ranking.evaluation.take([row]) for row in rows]
    return list(runner.map(partial(_verify, ranking.project), tasks, "Verifying"))


def verification_table(project: Project, verified: Sequence[Verified]) -> Table:
    """The `verification` table, which has its columns even when it has no rows."""
    keys = [*project.displays, "cost", *(f"{mode}.sampled_beta" for mode in project.modes)]
    keys += ["system_beta", "exact_confidence", "exact_true_beta", "agrees", "confirmed"]
    return Table.from_rows((each.row for each in verified), keys)


def _verify(project: Project, one: Evaluation) -> Verified:
    # Its random numbers are not the method's, or it would repeat the method's own luck.
    settings = Settings(project.analysis.seed + 7919, iterations=settings_of(project).iterations)
    problems = Problems(project, one.designs, Plan.known(len(project.uncertain)))
    with np.errstate(all="ignore"):
        sampled, system = verification.sample_modes(problems, project.modes, np.arange(1), settings)
        draws = _draws(project, one, sampled, settings) if project.uncertain else {}
        judge = _Judge(Ranking(project, one), {m: s.estimate for m, s in sampled.items()}, draws)
        return judge.verdict(system)


def _draws(
    project: Project, one: Evaluation, sampled: dict[str, Sampled], settings: Settings
) -> dict[str, Block]:
    slow = project.setup.fields or any(verification.needs_sampling(s)[0] for s in sampled.values())
    size = verification.SAMPLED_DRAWS if slow else verification.DRAWS
    plan = Plan.of("monte-carlo", len(project.uncertain), settings.seed, size)
    problems = Problems(project, one.designs, plan)
    numbers = np.arange(len(plan))[None]
    return {
        mode: verification.over_statistics(problems, mode, numbers, sampled[mode], settings)
        for mode in project.modes
    }


def _index(value: float, bound: bool = False) -> str:
    return quantity(value, style="index", bound=bound)


class _Judge:
    """Sets the sampled results of one design against the method's and against the targets."""

    def __init__(
        self, ranking: Ranking, sampled: dict[str, Estimate], draws: dict[str, Block]
    ) -> None:
        self.ranking, self.project, self.sampled, self.draws = (
            ranking,
            ranking.project,
            sampled,
            draws,
        )
        self.claimed = ranking.table[0]
        self.true = {mode: verification.exact_true_beta(beta) for mode, beta in draws.items()}
        self.misses: list[str] = []
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self.unsound = any(np.isnan(e.beta[0]) for e in sampled.values())

    def verdict(self, system: Estimate) -> Verified:
        project = self.project
        for need in self.ranking.requirements:
            if need.kind == "beta":
                self._target(need)
        for mode in project.modes:
            self._compare(mode)
        confidence = self._confidence()
        true = [mean[0] for mean, _ in self.true.values()] or [
            e.beta[0] for e in self.sampled.values()
        ]
        numbers = {f"{mode}.sampled_beta": e.beta[0] for mode, e in self.sampled.items()}
        numbers |= {"system_beta": system.beta[0], "exact_confidence": confidence}
        numbers |= {"exact_true_beta": np.min(true)}
        numbers |= {f"{mode}.sampled_pf_cov": e.cov[0] for mode, e in self.sampled.items()}
        row = {name: self.claimed[name] for name in (*project.displays, "cost")}
        row |= {key: float(tidy(value)) for key, value in numbers.items()}
        row |= {
            f"{mode}.sampled_status": Status(e.status[0]).name.lower()
            for mode, e in self.sampled.items()
        }
        passes = bool(self.ranking.reaching(project.target.confidence)[0])
        row["agrees"] = not (self.remarks or (self.misses and passes) or self.unsound)
        row["confirmed"] = passes and not self.misses and not self.unsound
        draws = {mode: beta[0] for mode, beta in self.draws.items()}
        said = tuple(self.misses), tuple(self.remarks), tuple(self.warnings)
        return Verified(row, self.sampled, draws, *said, self.unsound)

    def _compare(self, mode: str) -> None:
        """The method's β against the sampled one. A bound is contradicted only from below."""
        estimate, method = self.sampled[mode], self.ranking.of(mode, "beta")[0]
        claimed = Estimate.from_beta(np.array([method]))
        claimed.cov[0] = self.claimed.get(f"{mode}.pf_cov") or np.nan
        gap = estimate.beta[0] - method
        bound, own_bound = (
            estimate.status[0] == Status.BEYOND,
            self.claimed[f"{mode}.status"] == "beyond",
        )
        if (gap > 0 and own_bound) or (gap < 0 and bound):
            gap = 0
        # Past this a mode is certain to fail, or to hold, whatever its exact β.
        moot = min(estimate.beta[0], method) > RADIUS / 1.5 or max(estimate.beta[0], method) < -3
        if (
            abs(gap) > TOLERANCE + _SIGMAS * np.hypot(estimate.error[0], claimed.error[0])
            and not moot
        ):
            self.remarks.append(
                f"{mode}: {self.project.analysis.method} gives β = {_index(method, own_bound)},"
                f" but sampling gives {_index(estimate.beta[0], bound)}"
            )
        if estimate.undefined[0] > 0:
            share = min(estimate.undefined[0] / estimate.pf[0], 1)
            self.warnings.append(
                f"{mode}: the limit state is not a number (NaN) with a probability of about"
                f" {estimate.undefined[0]:.2g}. Those samples count as failures, and are"
                f" {100 * share:.0f} % of them."
            )

    def _target(self, need: Requirement) -> None:
        """A target of β, against the sampled counterpart of what it applies to."""
        estimate = self.sampled[need.mode]
        value, error = estimate.beta[0], estimate.error[0]
        applies_to = self.project.target.applies_to
        if self.draws and applies_to in ("pf_mean", "true_beta"):
            value, error = (each[0] for each in self.true[need.mode])
        else:
            value += need.value[0] - self.ranking.of(need.mode, "beta")[0]
        words = f"{need.mode}: the sampled {need.label} is {_index(value)}"
        if value < need.goal - _SIGMAS * error and estimate.status[0] != Status.BEYOND:
            self.misses.append(f"{words}, below the target of {_index(need.goal)}")
            defined = Estimate.from_samples(
                estimate.pf - estimate.undefined, np.zeros(1), 0, np.zeros(1)
            )
            self.unsound |= bool(estimate.undefined[0] > 0 and defined.beta[0] >= need.goal)
        elif value > need.goal + _SIGMAS * error and need.slack[0] < 0:
            self.remarks.append(f"{words}, which does meet the target of {_index(need.goal)}")

    def _confidence(self) -> float:
        target = self.project.target
        if not (self.draws and target.beta):
            return np.nan
        self.unsound |= any(np.isnan(beta).mean() > 0.005 for beta in self.draws.values())
        exact = float(verification.exact_confidence(self.draws, target.beta)[0])
        if target.confidence:
            size = next(iter(self.draws.values())).size
            # A Latin hypercube's error is about half that of plain random draws.
            error = 0.5 * np.sqrt(target.confidence * (1 - target.confidence) / size)
            shown = [quantity(v, style="percent") for v in (exact, target.confidence)]
            if exact < target.confidence - _SIGMAS * error:
                self.misses.append(
                    "the exact confidence is {}, below the target of {}".format(*shown)
                )
            elif (
                exact > target.confidence + _SIGMAS * error
                and (self.claimed["confidence"] or 0) < target.confidence
            ):
                self.remarks.append(
                    "the exact confidence is {}, which does meet the target of {}".format(*shown)
                )
        return exact
