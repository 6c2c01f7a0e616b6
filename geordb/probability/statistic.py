"""A statistic that is itself uncertain: a mean, an sd, a correlation or a scale."""

import numpy as np

from geordb.common.arrays import Array
from geordb.common.frozen import frozen
from geordb.probability import normal
from geordb.probability.distributions import FAMILIES, Moments


@frozen
class Statistic:
    """A normal or lognormal variable, cut to `low`..`high`; `mean` and `sd` are before cutting."""

    mean: Array
    sd: Array
    low: Array = -np.inf
    high: Array = np.inf
    distribution: str = "normal"

    def stepped(self, steps: Array) -> Array:
        """The mean moved by `steps` standard deviations, and kept inside the cuts."""
        low, high = (self.mean + 0.999 * (end - self.mean) for end in (self.low, self.high))
        return np.clip(self.mean + steps * self.sd, low, high)

    def at(self, score: Array) -> Array:
        """The quantile Φ(score)."""
        family = FAMILIES[self.distribution]
        with np.errstate(all="ignore"):
            parameters = family.fit(Moments(self.mean, self.sd))
            low, high = (family.to_normal(np.add(e, 0), *parameters) for e in (self.low, self.high))
            value = family.from_normal(normal.truncated(score, low, high), *parameters)
        return np.where(self.sd > 0, value, self.mean)
