"""A toy model: Waring's distribution, with the weight of the count 1 multiplied by ``boost``."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import betaln

from wordfreq_bayes.stats.models.distribution import Family


@dataclass(frozen=True)
class Inflated(Family):
    name = "inflated"
    label = "inflated Waring"
    starts: ClassVar = [(0.0, 0.0, 0.0)]
    bounds: ClassVar = [(-5, 5)] * 3
    nests_yule_simon = True

    rho: float
    c: float
    boost: float

    @classmethod
    def at(cls, free, min_count):
        return cls(min_count, *np.exp(free).tolist())

    def log_weight(self, k):
        return betaln(k - 1 + self.c, self.rho + 1) + (k == 1) * np.log(self.boost)

    def log_weight_from(self, k):
        from_one = np.logaddexp(self.log_weight(np.array(1.0)), betaln(1 + self.c, self.rho))
        return np.where(k == 1, from_one, betaln(k - 1 + self.c, self.rho))
