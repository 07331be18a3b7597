"""Fitting one formula to its data."""

from itertools import pairwise

import numpy as np

from ...counts import Floats
from ...report.findings import regression as words
from ...results.records import plain
from ...results.regression import Coefficient, PredictiveCheck, Sampling
from ...settings import RegressionSettings, Stream, generator
from ...sources.options import ReadOptions
from ...stats.regression.mode import maximum_likelihood, unbounded_coefficients
from ...stats.regression.posterior import sample_posterior
from ...stats.regression.predictive import CLASS_EDGES, class_shares
from ...stats.regression.target import Rows
from ...system.progress import progress
from .data import Data
from .design import Design, build
from .formula import Formula
from .result import Regression


def fit(
    data: Data, formula: Formula, options: ReadOptions, settings: RegressionSettings
) -> Regression:
    design = build(data.columns, formula)
    rows = Rows.merge(design.counts, design.matrix)
    unbounded = [design.names[column] for column in unbounded_coefficients(rows)]
    mle = None if unbounded else maximum_likelihood(rows)
    sampled = sample_posterior(
        rows,
        settings.prior_sd,
        settings.sampler,
        settings.run(len(rows.counts)),
        generator(settings.seed, Stream.SAMPLER),
        may_extend=settings.iterations is None,
        progress=progress,
    )
    mles = np.c_[mle.coefficients, mle.se].tolist() if mle else [(None, None)] * len(design.names)
    coefficients = tuple(
        Coefficient(**vars(summary), name=name, mle=best, se=se)
        for name, summary, (best, se) in zip(design.names, sampled.summaries, mles, strict=True)
    )
    predictive = _check(design, sampled.draws, generator(settings.seed, Stream.FIT))
    # With no MLE, a far wider prior still shows what the data say of the other coefficients.
    unpulled = mle or maximum_likelihood(rows, 1000 * settings.prior_sd)
    warnings = (
        *data.warnings,
        *design.warnings,
        *([words.no_mle(unbounded)] if unbounded else []),
        *words.prior_pull(coefficients, sampled.mode, unpulled, design.matrix, settings.prior_sd),
        *words.poor_convergence(coefficients),
        *filter(None, [predictive.warning]),
    )
    return Regression(
        source=plain(data.source),
        formula=formula.text,
        rows=len(design.counts),
        coefficients=coefficients,
        draws=dict(zip(design.names, np.moveaxis(sampled.draws, -1, 0), strict=True)),
        loglik=mle.loglik if mle else None,
        fit=predictive,
        settings=Sampling(
            settings.prior_sd, settings.sampler, sampled.method, sampled.run, settings.seed
        ),
        warnings=warnings,
        _design=design,
        _rows=rows,
        _beta=sampled.draws,
        _options=options,
    )


def _check(design: Design, draws: Floats, rng: np.random.Generator) -> PredictiveCheck:
    """The observed counts against counts simulated from the fit."""
    observed, replicates = class_shares(design.counts, design.matrix, draws, rng)
    band = np.quantile(replicates, [0.025, 0.5, 0.975], axis=0)
    edges = CLASS_EDGES.astype(int)
    closed = (str(a) if b == a + 1 else f"{a}–{b - 1}" for a, b in pairwise(edges))
    classes = (*closed, f"over {edges[-1] - 1}")
    verdict, warning = words.misfit(classes, observed, band, replicates.std(axis=0))
    return PredictiveCheck(verdict, classes, observed, band[1], band[0], band[2], warning)
