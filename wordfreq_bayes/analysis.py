"""One source, from its counts to the posterior of ρ and the checks on it."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import prose
from .checks import Checks, FitCheck, run_checks
from .counts import Floats, Spectrum, WordCounts
from .display import NOTHING, Displayed, decimals_for, listed, number, span
from .progress import progress
from .records import FORMAT, plain, versions
from .settings import DEFAULT_SEED, Prior, RunLength, Settings, Stream
from .sources.corpus import Corpus
from .sources.options import ReadOptions
from .sources.read import read
from .stats import gibbs
from .stats.diagnostics import ChainSummary, summarise
from .stats.exact import Posterior, exact_posterior
from .stats.mle import Mle, fixed_point_mle
from .stats.rivals import Model
from .table import Table

if TYPE_CHECKING:
    import pandas as pd

# In Monte Carlo standard errors. A sound sampler strays this far once in some 100,000 runs.
DISAGREEMENT = 4.5


@dataclass(frozen=True, repr=False, eq=False)
class Analysis(Displayed):
    """The result of `analyze`. Its attributes are named as the keys of its JSON are."""

    spectrum: Spectrum
    gibbs: ChainSummary
    exact: Posterior
    mle: Mle
    warnings: tuple[str, ...]
    _corpus: Corpus
    _settings: Settings
    _checks: Checks | None
    _chains: Floats = field(repr=False)  # with the burn-in

    @property
    def types(self) -> int:
        return self.spectrum.types

    @property
    def tokens(self) -> int:
        return self.spectrum.tokens

    @property
    def source(self) -> dict[str, Any]:
        """Where the counts came from, and every choice made in reading them."""
        return plain(self._corpus.provenance())

    @property
    def counts(self) -> WordCounts | None:
        """Every word's count; None where the items have no names."""
        return self._corpus.counts

    @property
    def fit(self) -> FitCheck | None:
        return self._checks.fit if self._checks else None

    @property
    def models(self) -> tuple[Model, ...]:
        return self._checks.models if self._checks else ()

    @property
    def draws(self) -> dict[str, Floats]:
        """``{"rho": array of (chains, draws)}`` after the burn-in: a posterior group for ArviZ."""
        return {"rho": self._chains[:, self._settings.run.burn_in :]}

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        head = {"format": FORMAT, "source": self.source, "types": self.types, "tokens": self.tokens}
        estimates = {"gibbs": self.gibbs, "exact": self.exact, "mle": self.mle}
        checks = vars(self._checks) if self._checks else {}
        made = {"settings": self._settings, "versions": versions(), "warnings": self.warnings}
        return plain(head | estimates | checks | made)

    def to_frame(self) -> "pd.DataFrame":
        """The three estimates of ρ, a row each."""
        import pandas as pd

        rows = {
            name: (summary.mean, summary.median, summary.sd, *summary.interval)
            for name, summary in self._posteriors().items()
        }
        columns = ["estimate", "median", "sd", "lower", "upper"]
        listing = [*rows.values(), (self.mle.rho, None, self.mle.se, None, None)]
        return pd.DataFrame(listing, [*rows, "mle"], columns, dtype=float).rename_axis("method")

    def _posteriors(self) -> dict[str, ChainSummary | Posterior]:
        return {"gibbs": self.gibbs, "exact": self.exact}

    def _estimates(self) -> Table:
        places = decimals_for(self.exact.sd) + 1
        labels = {"gibbs": "Gibbs sampler", "exact": "Exact posterior"}
        rows = [
            [
                labels[name],
                *(number(v, places) for v in (s.mean, s.median, s.sd)),
                span(s.interval, places),
            ]
            for name, s in self._posteriors().items()
        ]
        mle = "none exists" if self.mle.rho is None else number(self.mle.rho, places)
        rows.append(["Fixed-point MLE", mle, NOTHING, number(self.mle.se, places), NOTHING])
        return Table(["Method", "ρ", "Median", "SD", "95% interval"], rows)

    def _convergence(self) -> str:
        summary, run = self.gibbs, self._settings.run
        return (
            f"{'Poor convergence' if summary.faults() else 'Converged'}: R-hat "
            f"{number(summary.rhat)}, {number(summary.ess, 0)} effective draws of "
            f"{run.chains * run.kept:,}, Monte Carlo error {summary.mcse:.2g}, Geweke's z "
            f"{', '.join(number(z, 1) for z in summary.geweke)}."
        )

    def _parts(self) -> list[str | Table]:
        corpus = self._corpus
        exponent = number(self.exact.mean + 1, decimals_for(self.exact.sd))
        parts: list[str | Table] = [
            f"{corpus.title}: {prose.size(self.spectrum, corpus.items, self._settings.min_count)}\n"
            f"Read as {corpus.read_as}.",
            f"{prose.headline(self.exact)}; tail exponent ρ + 1 = {exponent}",
            self._estimates(),
            self._convergence(),
        ]
        if self._checks:
            parts.append(self._checks.fit.verdict)
            if self._checks.stability and self._checks.stability.varies:
                parts.append(prose.stability(self._checks.stability))
        return parts


def analyze(
    data: Any,
    *,
    chains: int = RunLength.chains,
    iterations: int = RunLength.iterations,
    burn_in: int = RunLength.burn_in,
    prior_shape: float = Prior.shape,
    prior_rate: float = Prior.rate,
    sampler: str = Settings.sampler,
    min_count: int = 1,
    checks: bool = True,
    seed: int = DEFAULT_SEED,
    **reading: Any,
) -> Analysis:
    """Fit the Yule–Simon distribution, as in Leisen, Rossini and Villa's note.

    ``data`` is a source (a novel's name, ``"pg:2701"`` or a path), a `Spectrum`, or one count
    for each item, as a list, array, Series or Counter. ``reading`` takes the command line's
    reading flags as keywords, such as ``tokenizer="paper"`` or ``offline=True``.
    """
    prior, run = Prior(prior_shape, prior_rate), RunLength(chains, iterations, burn_in)
    settings = Settings(prior, run, sampler, min_count, checks, seed)
    return analyze_source(data, ReadOptions.from_keywords(reading), settings)


def analyze_source(source: Any, options: ReadOptions, settings: Settings) -> Analysis:
    return analyze_corpus(read(source, options, keep_opening=settings.checks), settings)


def analyze_corpus(corpus: Corpus, settings: Settings) -> Analysis:
    least, run = settings.min_count, settings.run
    spectrum = corpus.spectrum.at_least(least)
    exact, mle = exact_posterior(spectrum, settings.prior, least), fixed_point_mle(spectrum, least)
    with progress("Sampling", run.iterations) as advance:
        chains = gibbs.run_chains(
            gibbs.SAMPLERS[settings.sampler],
            spectrum,
            settings.prior,
            settings.rng(Stream.SAMPLER),
            chains=run.chains,
            iterations=run.iterations,
            min_count=least,
            advance=advance,
        )
    summary = summarise(chains[:, run.burn_in :])
    warnings = (*data_warnings(corpus, least), *sampler_warnings(summary, exact))
    checks = run_checks(corpus, exact, settings) if settings.checks else None
    return Analysis(spectrum, summary, exact, mle, warnings, corpus, settings, checks, chains)


def data_warnings(corpus: Corpus, min_count: int) -> list[str]:
    """Those from reading, and those about counts that should not be fitted as they are."""
    found, spectrum = list(corpus.warnings), corpus.spectrum.at_least(min_count)
    if spectrum.counts[-1] == min_count:
        found.append(
            f"Every count is {min_count:,}, so no maximum-likelihood estimate exists, "
            "and the upper end of the posterior comes from the prior."
        )
    elif corpus.origin == "table" and (whole_from := _whole_from(spectrum, min_count)):
        found.append(
            f"{corpus.title} looks like the top of a list: the lowest counts are missing or "
            "scarce. Fitting it as whole is badly wrong. If it was cut, use --min-count "
            f"{whole_from:.0f}."
        )
    return found


def _whole_from(spectrum: Spectrum, min_count: int) -> float | None:
    """The count from which a list that looks cut can be trusted; None if it looks whole."""
    lowest, sizes = spectrum.counts[0], spectrum.sizes
    # Under the model every class is larger than the next, so a clearly smaller one was cut into.
    split = len(sizes) > 1 and sizes[1] - sizes[0] > 2 * math.sqrt(sizes[0] + sizes[1])
    # With a high least count, the first few classes can be empty by chance.
    gap = lowest > min_count and (
        min_count == 1 or spectrum.types * math.log(lowest / min_count) > 10
    )
    return lowest + split if gap or split else None


def sampler_warnings(summary: ChainSummary, exact: Posterior) -> list[str]:
    found = []
    if faults := summary.faults():
        found.append(
            f"The sampler has not converged: {listed(faults)}. Rely on the exact posterior, "
            "or raise --iterations and --burn-in."
        )
    tails = exact.probability_below(summary.interval) - [0.025, 0.975]
    tail_error = math.sqrt(0.025 * 0.975 / summary.ess)
    # The bulk's effective size flatters the tails, hence the doubled allowance for them.
    strays = abs(summary.mean - exact.mean) / summary.mcse, abs(tails).max() / (2 * tail_error)
    if max(strays) > DISAGREEMENT:
        places = decimals_for(exact.sd) + 1
        found.append(
            f"The sampler (mean {number(summary.mean, places)}) and the exact posterior "
            f"({number(exact.mean, places)}) disagree by more than Monte Carlo error. "
            "Rely on the exact posterior."
        )
    return found
