"""The design to build: the selected one if verification confirms it, else the next that it does."""

import numpy as np

from geordb.common.errors import InputError
from geordb.common.frozen import frozen
from geordb.project.model import Project
from geordb.studies.candidates import Space, explore
from geordb.studies.ranking import Ranking
from geordb.studies.runner import Runner
from geordb.studies.verify import Verified, verify


@frozen
class Choice:
    """The outcome of designing a project. Designs are row numbers of the ranking."""

    space: Space
    verified: dict[int, Verified]
    confirmed: int | None

    @property
    def ranking(self) -> Ranking:
        return self.space.ranking

    @property
    def answer(self) -> int | None:
        """The design that the report stands behind."""
        return self.confirmed if self.ranking.selected in self.verified else self.ranking.selected

    @property
    def shown(self) -> int:
        """The design to describe: the answer, or else what came nearest to being one."""
        rows = (self.answer, self.ranking.selected, self.ranking.nearest)
        return next(row for row in rows if row is not None)

    @property
    def exit_code(self) -> int:
        if self.ranking.undecided(self.answer) or any(v.unsound for v in self.deciding):
            return 3
        return int(self.answer is None)

    @property
    def deciding(self) -> list[Verified]:
        """The verifications from the selected design up to the answer."""
        ranking, most = (
            self.ranking,
            np.inf if self.answer is None else self.ranking.cost[self.answer],
        )
        eligible = ranking.reaching(ranking.project.target.confidence)
        return [
            v for row, v in self.verified.items() if eligible[row] and ranking.cost[row] <= most
        ]


def require_target(project: Project) -> None:
    """Refuse to choose between designs with nothing to choose by."""
    if not project.target and project.grid_size > 1:
        hint = "add beta, pf, factor_of_safety or code under [target]; beta needs a random input"
        raise InputError(
            project.source.problem(("target",), "there is no target to design for", hint)
        )


def choose(project: Project, runner: Runner, verifying: bool | None = None) -> Choice:
    """Select a design. `verifying` is True for the whole front, False for none, None for one."""
    require_target(project)
    space = explore(project, runner)
    ranking, selected = space.ranking, space.ranking.selected
    if verifying is False or not project.variables:
        return Choice(space, {}, None)
    first = [] if selected is None else [selected]
    rows = list(dict.fromkeys(first + (ranking.front.tolist() if verifying else [])))
    verified = dict(zip(rows, verify(ranking, rows, runner), strict=True))
    eligible = ranking.reaching(project.target.confidence)
    for row in first + [row for row in ranking.front.tolist() if eligible[row]]:
        if row not in verified:
            (verified[row],) = verify(ranking, [row], runner)
        if verified[row].row["confirmed"]:
            return Choice(space, verified, row)
    return Choice(space, verified, None)
