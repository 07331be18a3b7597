"""The paper's model, put together from the other files of this folder."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ....counts import Floats
from ....settings import RunLength
from ..distribution import Distribution
from ..model import Mle, Model, Phrases, Posterior, Prediction, evenly_spread
from . import gibbs, replicates
from .distribution import YuleSimon
from .fit import exact_posterior, fixed_point_mle

PLAUSIBLE_MEMBERS = 100


class YuleSimonModel(Model):
    family = YuleSimon
    phrases = Phrases(
        parameters=(
            "ρ (rho) is the one parameter of the Yule–Simon distribution: the larger it is, the "
            "more the {leaning}."
        ),
        sampler="Gibbs sampler",
        mle="Fixed-point MLE",
        algorithm="Gibbs, {sampler}",
        against_the_prior="Unless you mean that, lower --prior-shape and --prior-rate.",
    )

    @cached_property
    def marginals(self) -> dict[str, Posterior]:
        return {"rho": exact_posterior(self.spectrum, self.prior, self.min_count)}

    @cached_property
    def mle(self) -> Mle:
        return fixed_point_mle(self.spectrum, self.min_count)

    @property
    def most_likely(self) -> YuleSimon | None:
        if self.mle.rho is None:
            return None
        return YuleSimon(self.mle.rho, self.min_count)

    def chains(
        self,
        run: RunLength,
        sampler: str,
        rng: np.random.Generator,
        advance: Callable[[int], object],
    ) -> dict[str, Floats]:
        draws = gibbs.run_chains(
            gibbs.SAMPLERS[sampler],
            self.spectrum,
            self.prior,
            rng,
            chains=run.chains,
            iterations=run.iterations,
            min_count=self.min_count,
            advance=advance,
        )
        return {"rho": draws}

    def plausible_members(
        self, draws: Mapping[str, Floats], rng: np.random.Generator
    ) -> list[Distribution]:
        """With one parameter, exact quantiles serve better than draws."""
        quantiles = self.marginals["rho"].quantile(evenly_spread(PLAUSIBLE_MEMBERS))
        return [YuleSimon(rho, self.min_count) for rho in quantiles]

    def distances_by_chance(self, rng: np.random.Generator) -> Floats:
        rho = self.mle.rho
        assert rho is not None
        size = replicates.affordable(self.spectrum.types, rho, self.min_count)
        if size == 0:
            return np.empty(0)
        blocks = replicates.simulate(self.spectrum.types, np.full(size, rho), self.min_count, rng)
        return np.concatenate([block.ks_distances(block.refit(rho)) for block in blocks])

    def predict(
        self, counts: Floats, members: Sequence[Distribution], rng: np.random.Generator
    ) -> Prediction | None:
        """Samples are so cheap here that they take more values of ρ than ``members`` has."""
        posterior = self.marginals["rho"]
        size = replicates.affordable(self.spectrum.types, posterior.median, self.min_count)
        if size == 0:
            return None
        rho = posterior.quantile(evenly_spread(size))
        blocks = replicates.simulate(self.spectrum.types, rho, self.min_count, rng)
        return Prediction(
            lowest_share=float(np.mean(rho / (rho + self.min_count))),
            reaching=np.vstack([block.reaching_at(counts) for block in blocks]),
        )
