"""The report of one analysis."""

from collections.abc import Mapping, Sequence
from typing import Any

from .. import prose
from ..analysis import Analysis
from ..display import NOTHING, number, p_value, percent, significant
from ..stats.checks.rivals import Model
from ..stats.models.yule_simon.distribution import YuleSimon
from ..table import Table, shortened
from . import chain_plots, fit_plots
from .bundle import Bundle
from .exports import counts_csv, spectrum_file

COMMONEST = 20
UNBOUNDED = 10_000
_SYMBOLS = {"rho": "ρ", "mu": "μ", "sigma": "σ"}
_TESTS = {"likelihood-ratio": "likelihood ratio", "vuong": "Vuong"}


def add_analysis(bundle: Bundle, analysis: Analysis) -> None:
    corpus, settings, checks = analysis._corpus, analysis._settings, analysis._checks
    _add_chain_figures(bundle, analysis)
    _add_fit_figures(bundle, analysis)
    bundle.add_result(analysis.to_dict())
    bundle.add_draws(analysis.draws)
    bundle.add_table("estimates", analysis._estimates())
    bundle.files["spectrum.spc"] = spectrum_file(corpus.spectrum)
    if corpus.counts:
        bundle.files["counts.csv"] = counts_csv(corpus.counts)
    if analysis.models:
        bundle.add_table("models", _models(analysis.models))

    run = settings.run
    bundle.add_page(
        "analysis.html",
        title=corpus.title,
        size=prose.size(analysis.spectrum, corpus.items, settings.min_count),
        items=corpus.items,
        min_count=settings.min_count,
        headline=prose.headline(analysis.exact),
        meaning=prose.meaning(analysis.exact, corpus.items, settings.min_count),
        warnings=analysis.warnings,
        estimates=analysis._estimates(),
        convergence=analysis._convergence(),
        fit=analysis.fit,
        models=_models(analysis.models) if analysis.models else None,
        tail=prose.tail(checks.tail, corpus.items) if checks and checks.tail else None,
        stability=prose.stability(checks.stability) if checks and checks.stability else None,
        commonest=_commonest(analysis),
        made=[
            *source_facts(analysis.source),
            ("Prior", str(settings.prior)),
            (
                "Sampler",
                f"Gibbs, {settings.sampler}: {run.chains} × {run.iterations:,} iterations, "
                f"burn-in {run.burn_in:,}",
            ),
            ("Seed", str(settings.seed)),
        ],
    )


def source_facts(source: Mapping[str, Any]) -> list[tuple[str, str]]:
    labels = {
        "read_as": "Read as", "author": "Author", "file": "File", "url": "Edition",
        "sha256": "SHA-256", "start": "From the words", "end": "To the words",
    }  # fmt: skip
    return [(name, str(source[key])) for key, name in labels.items() if source.get(key)]


def _add_chain_figures(bundle: Bundle, analysis: Analysis) -> None:
    draws, burn_in = analysis.draws["rho"], analysis._settings.run.burn_in
    with bundle.plot("posterior", height=2.8) as axes:
        chain_plots.histogram(axes, draws, "ρ", analysis.exact, ("MLE", analysis.mle.rho))
    with bundle.plot("trace", height=2.4, left=0.95) as axes:
        chain_plots.trace(axes, draws, "ρ", burn_in)
    with bundle.plot("progressive-means", height=2.4, left=0.95) as axes:
        chain_plots.running_means(axes, draws, "ρ", analysis.exact.mean)
    if len(draws) > 1:
        with bundle.plot("gelman-rubin", height=2.4, left=0.95) as axes:
            chain_plots.gelman_rubin(axes, analysis._chains, burn_in)


def _add_fit_figures(bundle: Bundle, analysis: Analysis) -> None:
    spectrum, checks, items = (
        analysis.spectrum,
        analysis._checks,
        shortened(analysis._corpus.items, 14),
    )
    with bundle.plot("counts") as axes:
        model = YuleSimon(analysis.exact.mean, analysis._settings.min_count)
        fit_plots.observed_and_fitted(axes, spectrum, model, items)
    if not checks:
        return
    if predictive := checks.fit.once_only:
        with bundle.plot("survival", height=3.8) as axes:
            fit_plots.survival(axes, spectrum, predictive.survival, checks.models, items)
        with bundle.plot("spectrum", height=3.0) as axes:
            fit_plots.low_counts(axes, predictive.spectrum, items)
    if checks.tail:
        with bundle.plot("tail", height=2.8) as axes:
            fit_plots.moving_cut(axes, checks.tail)
    if checks.stability:
        with bundle.plot("stability", height=2.6) as axes:
            fit_plots.stretches(axes, checks.stability)


def _models(models: Sequence[Model]) -> Table:
    rows = [
        [
            prose.MODEL_NAMES[model.name],
            _parameters(model),
            number(model.loglik, 1),
            number(model.aic, 1),
            _TESTS.get(model.test or "", NOTHING),
            p_value(model.p_value),
            model.outcome or NOTHING,
        ]
        for model in models
    ]
    return Table(["Model", "Parameters", "Log-likelihood", "AIC", "Test", "p", "Fits"], rows, 2)


def _parameters(model: Model) -> str:
    # On light tails, or a pure power law, a rival's parameters run off together and mean nothing.
    if model.test and max(map(abs, model.parameters.values())) > UNBOUNDED:
        return "very large: a limiting form"
    return ", ".join(
        f"{_SYMBOLS.get(name, name)} = {significant(value)}"
        for name, value in model.parameters.items()
    )


def _commonest(analysis: Analysis) -> Table | None:
    if not analysis.counts:
        return None
    total = analysis._corpus.spectrum.tokens
    rows = [
        [shortened(word, 60), number(count, 0), percent(count / total)]
        for word, count in analysis.counts.most_common(COMMONEST)
    ]
    return Table(["Word" if analysis._corpus.items == "words" else "Name", "Count", "Share"], rows)
