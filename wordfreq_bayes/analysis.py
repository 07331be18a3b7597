"""One source, from its counts to the posterior of ρ and the checks on it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import prose
from .cautions import data_warnings, prior_warnings, sampler_warnings
from .checks import Checks, FitCheck, run_checks
from .counts import Floats, Spectrum, WordCounts
from .display import NOTHING, Displayed, decimals_for, number, span
from .records import FORMAT, plain, versions
from .settings import DEFAULT_SEED, Prior, RunLength, Settings, Stream
from .sources.corpus import Corpus
from .sources.options import ReadOptions
from .sources.read import read
from .stats.checks.rivals import Model
from .stats.checks.stability import Stability
from .stats.checks.tail import TailScan
from .stats.diagnostics import ChainSummary, summarise
from .stats.models.yule_simon import gibbs
from .stats.models.yule_simon.exact import Posterior, exact_posterior
from .stats.models.yule_simon.mle import Mle, fixed_point_mle
from .system.progress import progress
from .table import Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Analysis(Displayed):
    """The result of `analyze`. Its attributes bear the names that its JSON gives them."""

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
    def tail(self) -> TailScan | None:
        return self._checks.tail if self._checks else None

    @property
    def stability(self) -> Stability | None:
        return self._checks.stability if self._checks else None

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
    warnings = (
        *data_warnings(corpus, least),
        *prior_warnings(exact, mle),
        *sampler_warnings(summary, exact),
    )
    checks = run_checks(corpus, exact, settings) if settings.checks else None
    return Analysis(spectrum, summary, exact, mle, warnings, corpus, settings, checks, chains)
