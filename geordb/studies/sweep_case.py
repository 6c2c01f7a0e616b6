"""One case of a sweep: designed as `design` would, and reduced to a row."""

from typing import Any

from geordb.common.frozen import frozen
from geordb.project.model import Project
from geordb.report.table import plain
from geordb.studies import wording
from geordb.studies.choice import Choice, choose
from geordb.studies.design import warnings_on
from geordb.studies.runner import Runner

_VERIFIED = ("system_beta", "exact_confidence", "exact_true_beta", "agrees")
#: The columns that a sweep adds to a design's row.
OWN_COLUMNS = frozenset({"outcome", "blocking_mode", *_VERIFIED, "remark", "warnings", "cost_unit"})


@frozen
class Case:
    """Plain data only, so that it comes back from a file exactly as it went."""

    #: The answer's row of `designs`, with no values if there is no answer.
    design: dict[str, Any]
    #: The columns that say what became of the case.
    result: dict[str, Any]
    #: The design's β is only a lower bound.
    bounded: bool
    warnings: list[str]
    notes: list[str]
    exit_code: int


def run_case(verify: bool, runner: Runner, project: Project) -> Case:
    """Design one case."""
    choice = choose(project, runner, None if verify else False)
    ranking, answer = choice.ranking, choice.answer
    design = ranking.table[choice.shown]
    if answer is None:
        design = dict.fromkeys(design) | {"feasible": False, "pareto": False}
    verified = choice.verified[answer].row if answer in choice.verified else {}
    outcome, blocking, remark = _outcome(choice)
    result = {"outcome": outcome, "blocking_mode": blocking}
    result |= {key: verified.get(key) for key in _VERIFIED} | {"remark": remark}
    bounded = answer is not None and bool(ranking.bounded[answer])
    notes = list(choice.space.notes)
    return Case(design, plain(result), bounded, warnings_on(choice), notes, choice.exit_code)


def _outcome(choice: Choice) -> tuple[str, str | None, str | None]:
    """A word for what happened, the mode that blocks a design if one does, and a sentence."""
    ranking, project = choice.ranking, choice.ranking.project
    doubt = "A numerical failure could change this answer." * (choice.exit_code == 3)

    def told(word: str, mode: str | None, text: str) -> tuple[str, str | None, str | None]:
        return "undecided" if doubt else word, mode, f"{text} {doubt}".strip() or None

    if ranking.selected is None:
        nearest = wording.dimensions(project, ranking.table[ranking.nearest])
        missed = "; ".join(wording.shortfalls(ranking, ranking.nearest))
        return told("infeasible", _blocking(choice), f"The nearest is {nearest}, where {missed}.")
    first, verified = ranking.table[ranking.selected], choice.verified.get(ranking.selected)
    if verified is None or choice.answer == ranking.selected:
        remarks = "; ".join(verified.remarks) if verified else ""
        return told("selected", None, remarks and f"Verification disagrees: {remarks}.")
    misses = "; ".join(verified.misses) or "a mode could not be sampled"
    text = f"Verification rejected {wording.dimensions(project, first)}: {misses}."
    if choice.answer is not None:
        extra = wording.extra_cost(ranking.table[choice.answer], first)
        return told("replaced", None, f"{text} Its replacement costs {extra}.")
    goals = project.target.beta
    sampled = {mode: verified.row[f"{mode}.sampled_beta"] - goals[mode] for mode in goals}
    weakest = min(sampled, key=sampled.__getitem__, default=None)
    return told("unconfirmed", weakest, f"{text} It confirms no other design on the front.")


def _blocking(choice: Choice) -> str:
    """The mode that keeps the nearest design furthest from being selected."""
    ranking, row = choice.ranking, choice.ranking.nearest
    failed = [mode for mode in ranking.project.modes if ranking.of(mode, "status")[row] == "failed"]
    missed = sorted((need.slack[row], need.mode) for need in ranking.requirements)
    blocking = [*failed, *(mode for slack, mode in missed if slack < 0), ranking.governing[row]]
    return str(blocking[0])
