"""Do groups of texts differ? A multilevel model in which the text is the unit.

    y_i ~ N(x_i′β + u_cluster(i), τ²_class(i)),    u ~ N(0, σ²),    τ² ~ Inv-χ²(ν, s²)

Each class of texts has a τ of its own. A small class borrows ν texts' worth of the spread s that is
common to all, and the data choose ν: it is large where the classes vary alike. The prior is flat on
β, and half-normal on s and σ with the figures' own SD as its scale. Gibbs chains run side by side.

No text is weighted by its own standard error. In a short text a high figure comes with a large
error, so such weights would pull a group of short texts down.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import gammaln

from ...counts import Floats

DRAWS = 20_000
BURN_IN = 30
SWEEPS = 50
MOST_CHAINS = 40
NUMBERS_A_SWEEP = 100_000  # a larger problem gets fewer chains
BORROWED_TEXTS = np.array([0.5, 1, 2, 4, 8, 16, 32])  # the values of ν, equally likely
FEWEST_TEXTS = 5  # a smaller class always borrows the rest, or its τ would have no bounds
# A class of this size borrows next to nothing, or a large steady class would narrow a noisy one.
ENOUGH_TEXTS = 10
LEAST_BORROWED = 0.25
LEAST_SCALE = 1e-6  # for figures that are all alike
LEAST_VARIANCE = 1e-8  # of standardised figures, where the fit is perfect

Numbers = NDArray[np.intp]


@dataclass(frozen=True)
class Draws:
    beta: Floats  # (draws, coefficients)
    tau: Floats  # (draws, classes)
    sigma: Floats  # all 0 without clusters


@dataclass(frozen=True)
class _Cells:
    """The texts, merged where they share a row of the design, a cluster and a class."""

    design: Floats
    means: Floats
    sizes: Numbers
    scatter: Floats  # the sum of squares about the cell's mean
    clusters: Numbers
    classes: Numbers

    @classmethod
    def of(cls, y: Floats, design: Floats, clusters: Numbers, classes: Numbers) -> "_Cells":
        rows = np.ascontiguousarray(np.column_stack([clusters, classes, design]))
        as_bytes = rows.view(f"V{rows[0].nbytes}").ravel()  # far quicker to sort than rows are
        _, first, cell = np.unique(as_bytes, return_index=True, return_inverse=True)
        sizes = np.bincount(cell)
        means = np.bincount(cell, y) / sizes
        scatter = np.bincount(cell, (y - means[cell]) ** 2 + LEAST_VARIANCE).astype(float)
        return cls(design[first], means, sizes, scatter, clusters[first], classes[first])


class _Chains:
    """Gibbs chains for standardised figures. What varies by chain has a column for each."""

    def __init__(
        self, cells: _Cells, count: int, has_clusters: bool, rng: np.random.Generator
    ) -> None:
        self.cells = cells
        self.rng = rng
        self.has_clusters = has_clusters
        # The coefficients are those of an orthonormal basis. A raw year would cost half the digits.
        self.basis, self.triangle = np.linalg.qr(cells.design)
        self.by_cluster = summing(cells.clusters)
        self.by_class = summing(cells.classes)
        self.class_sizes = (self.by_class @ cells.sizes)[:, None]
        self.nu_choices = np.maximum(BORROWED_TEXTS, FEWEST_TEXTS - self.class_sizes)
        self.nu_choices[self.class_sizes[:, 0] >= ENOUGH_TEXTS] = LEAST_BORROWED

        self.nu = self.nu_choices[:, rng.integers(len(BORROWED_TEXTS), size=count)]
        self.tau = np.ones_like(self.nu)
        self.sigma = np.full(count, float(has_clusters))

    def sweep(self, draws: int) -> Draws:
        """One step of every chain, with ``draws`` values of β for each one's τ and σ."""
        weights = self.cells.sizes[:, None] / self.tau[self.cells.classes] ** 2
        coefficients = self._coefficients(weights, draws)
        found = Draws(
            beta=np.linalg.solve(self.triangle, np.hstack(list(coefficients))).T,
            tau=np.repeat(self.tau.T, draws, axis=0),
            sigma=np.repeat(self.sigma, draws),
        )
        residuals = self.cells.means[:, None] - self.basis @ coefficients[:, :, 0].T
        if self.has_clusters:
            residuals -= self._step_clusters(weights, residuals)[self.cells.clusters]
        self._step_classes(residuals)
        return found

    def _coefficients(self, weights: Floats, draws: int) -> Floats:
        """Given τ and σ, with u integrated out: (chains, coefficients, draws)."""
        columns = np.column_stack([self.basis, self.cells.means])
        weighted = weights[:, :, None] * columns[:, None, :]
        products = weighted.transpose(1, 2, 0) @ columns
        if self.has_clusters:  # Woodbury's identity takes each cluster's share out
            sums = self.by_cluster @ weighted.reshape(len(columns), -1)
            sums = sums.reshape(-1, *weighted.shape[1:])
            sums *= np.sqrt(self._variances_of_u(weights))[:, :, None]
            products -= sums.transpose(1, 2, 0) @ sums.transpose(1, 0, 2)
        inverse_root = np.linalg.inv(np.linalg.cholesky(products[:, :-1, :-1]))
        noise = self.rng.standard_normal((*inverse_root.shape[:2], draws))
        return inverse_root.transpose(0, 2, 1) @ (inverse_root @ products[:, :-1, -1:] + noise)

    def _variances_of_u(self, weights: Floats) -> Floats:
        return 1 / (self.sigma**-2 + self.by_cluster @ weights)

    def _step_clusters(self, weights: Floats, residuals: Floats) -> Floats:
        """Draws u, which it returns, and σ twice: one way is slow where the other is quick."""
        rng = self.rng
        totals = self.by_cluster @ (weights * residuals)
        variances = self._variances_of_u(weights)
        u = variances * totals + np.sqrt(variances) * rng.standard_normal(totals.shape)

        # Given u: proposed from the likelihood, and accepted by the prior of log σ.
        proposed = np.sqrt((u**2).sum(axis=0) / rng.chisquare(len(u), len(self.sigma)))
        ratio = proposed / self.sigma * np.exp((self.sigma**2 - proposed**2) / 2)
        z = u / np.where(rng.random(len(ratio)) < ratio, proposed, self.sigma)

        # Given z = u/σ: σ is the slope of the residuals on z.
        precision = 1 + (self.by_cluster @ weights * z**2).sum(axis=0)
        slope = rng.normal((totals * z).sum(axis=0) / precision, precision**-0.5)
        self.sigma = np.abs(slope)
        return slope * z

    def _step_classes(self, residuals: Floats) -> None:
        """Draws s, ν and τ."""
        rng = self.rng
        common = rng.chisquare(1 + self.nu.sum(axis=0)) / (1 + (self.nu / self.tau**2).sum(axis=0))

        ratios = common / self.tau**2
        half = self.nu_choices / 2
        constants = (half * np.log(half) - gammaln(half)).sum(axis=0)
        log_chances = constants + (np.log(ratios) - ratios).T @ half
        chosen = np.argmax(log_chances + rng.gumbel(size=log_chances.shape), axis=1)
        self.nu = self.nu_choices[:, chosen]

        squares = self.cells.scatter[:, None] + self.cells.sizes[:, None] * residuals**2
        with_borrowed = self.by_class @ squares + self.nu * common
        self.tau = np.sqrt(with_borrowed / rng.chisquare(self.class_sizes + self.nu))


def posterior(
    y: Floats,
    design: Floats,
    clusters: Numbers | None,
    classes: Numbers | None,
    rng: np.random.Generator,
) -> Draws:
    """``clusters`` numbers each text's author, or the like, from 0, and ``classes`` its group."""
    scale = max(float(y.std(ddof=1)), LEAST_SCALE)
    all_in_one = np.zeros(len(y), dtype=np.intp)
    cells = _Cells.of(
        y / scale,
        design,
        all_in_one if clusters is None else clusters,
        all_in_one if classes is None else classes,
    )
    count = int(np.clip(NUMBERS_A_SWEEP // cells.design.size, 1, MOST_CHAINS))
    chains = _Chains(cells, count, clusters is not None, rng)
    for _ in range(BURN_IN):
        chains.sweep(draws=1)
    sweeps = [chains.sweep(DRAWS // (count * SWEEPS)) for _ in range(SWEEPS)]
    return Draws(
        beta=scale * np.concatenate([sweep.beta for sweep in sweeps]),
        tau=scale * np.concatenate([sweep.tau for sweep in sweeps]),
        sigma=scale * np.concatenate([sweep.sigma for sweep in sweeps]),
    )


def summing(numbers: Numbers) -> csr_array:
    """The matrix that adds up the rows that have the same number."""
    return csr_array((np.ones(len(numbers)), (numbers, np.arange(len(numbers)))))


def chance_of_no_difference(means: Floats) -> float:
    """Of (draws, groups): the share of draws that lie further out than "all are equal" does."""
    contrasts = means[:, 1:] - means[:, :1]
    centre = contrasts.mean(axis=0)
    precision = np.linalg.pinv(np.atleast_2d(np.cov(contrasts.T)), rtol=1e-9, hermitian=True)
    distances = ((contrasts - centre) @ precision * (contrasts - centre)).sum(axis=1)
    return float(np.mean(distances >= centre @ precision @ centre))
