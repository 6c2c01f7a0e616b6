"""A project's random inputs at each statistics point, for a batch of designs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from geordb.common.arrays import Array
from geordb.probability.correlation import attainable
from geordb.probability.distributions import FAMILIES, Marginal, Moments
from geordb.probability.joint import Joint, Member
from geordb.probability.spatial import neighbour_correlation, vanmarcke_reduction
from geordb.probability.statistic import Statistic as Spread
from geordb.project.expression import evaluate
from geordb.project.model import Project, Statistic, Uncertain, Variable
from geordb.project.values import Designs, central_moments, count, moments, nominal_model
from geordb.reliability.propagation import Plan

#: An uncertain correlation is cut at this share of what its pair can attain.
_JUST_INSIDE = 0.999


class RandomInputs:
    """Their joint distribution, with parameters for each design at each point of `plan`."""

    def __init__(self, project: Project, designs: Designs, plan: Plan) -> None:
        self.project, self.plan = project, plan
        self.shape = count(designs), len(plan)
        self._columns = {name: k for k, name in enumerate(project.uncertain)}
        columns = {name: np.reshape(values, (-1, 1)) for name, values in designs.items()}
        with np.errstate(all="ignore"):
            self._nominal = nominal_model(project, columns)
            members = [self._member(*item) for item in project.variables.items()]
            self.correlations = {
                p.between: self._rho(p.between, p.rho) for p in project.correlations
            }
            self.joint = Joint(members, self.correlations)

    def _flat(self, values: Array) -> Array:
        """One value per problem from an array (designs, points); a number if all are alike."""
        if values is None:
            return None
        values = common(values)
        return np.broadcast_to(values, self.shape).ravel() if np.ndim(values) else values

    def _statistic(self, name: str, statistic: Statistic, low: Array, high: Array) -> Array:
        """A statistic at every point, cut to where it makes sense."""
        values = self._nominal.values
        if not isinstance(statistic, Uncertain):
            return evaluate(statistic, values)
        if statistic.cut:
            start, end = (evaluate(node, values) for node in statistic.cut)
            low, high = np.maximum(low, start), np.minimum(high, end)
        mean, sd = evaluate(statistic.mean, values), evaluate(statistic.sd, values)
        spread = Spread(mean, sd, low, high, statistic.distribution)
        scores = self.plan.scores[None, :, self._columns[name]]
        if np.isnan(scores).all():
            return mean
        move = spread.stepped if self.plan.kind == "taylor" else spread.at
        return np.where(np.isnan(scores), mean, move(np.nan_to_num(scores)))

    def _member(self, name: str, variable: Variable) -> Member:
        central = central_moments(variable, self._nominal.values)
        statistics = {
            kind: self._statistic(f"{name}.{kind}", statistic, *_sensible(variable, central, kind))
            for kind, statistic in variable.statistics.items()
        }
        stated = moments(statistics)
        if variable.spatial == "average":
            length = self._nominal.averaging_length(name)
            if variable.length is not None:
                length = evaluate(variable.length, self._nominal.values)
            sd = stated.mean if stated.sd is None else stated.sd
            stated = replace(stated, sd=sd * vanmarcke_reduction(length, statistics["scale"]))
        flat = Moments(*map(self._flat, vars(stated).values()))
        marginal = Marginal.fit(variable.distribution, flat)
        if variable.spatial != "field":
            return Member(name, marginal)
        layers = self.project.setup.layers
        height: Array = self._nominal.field_length()
        neighbours = neighbour_correlation(height / layers, self._scale(name, statistics))
        return Member(name, marginal, layers, self._flat(neighbours))

    def _scale(self, name: str, statistics: Mapping[str, Array]) -> Array:
        """A field's scale. One correlated with an earlier field has none, and shares that one's."""
        owner = self.project.variables[name].shares_scale
        if not owner:
            return statistics["scale"]
        scale = self.project.variables[owner].statistics["scale"]
        return self._statistic(f"{owner}.scale", scale, 0, np.inf)

    def _rho(self, between: tuple[str, str], rho: Statistic) -> Array:
        low = high = 0.0
        if isinstance(rho, Uncertain):
            ends = reach(self.project, between, self._nominal.values)
            low, high = (_JUST_INSIDE * end for end in ends)
        return self._flat(self._statistic("{}~{}.rho".format(*between), rho, low, high))


def common(values: Array) -> Array:
    """One number in place of an array of equal ones."""
    first = np.ravel(values)[0]
    return first if np.all(values == first) else values


def reach(
    project: Project, between: Sequence[str], values: Mapping[str, Array]
) -> tuple[float, ...]:
    """The range of correlations that a pair attains in every design, at the mean statistics."""
    marginals = []
    for name in between:
        variable = project.variables[name]
        stated = vars(central_moments(variable, values)).values()
        flat = Moments(*(v if v is None or not np.ndim(v) else np.ravel(v) for v in stated))
        marginals.append(Marginal.fit(variable.distribution, flat))
    low, high = attainable(*marginals)
    return float(np.max(low)), float(np.min(high))


def _sensible(variable: Variable, central: Moments, kind: str) -> tuple[Array, Array]:
    """Where a statistic of a variable stops making sense."""
    family = FAMILIES[variable.distribution]
    if kind != "mean":
        return 0.0, np.inf
    if variable.distribution == "beta":
        return (
            0.0 if central.low is None else central.low,
            1.0 if central.high is None else central.high,
        )
    if family.bounded and central.low is not None:
        third = (central.high - central.low) / 3
        return central.low + third, central.high - third
    positive = family.positive or (variable.distribution == "exponential" and central.sd is None)
    return (0.0 if positive else -np.inf), np.inf
