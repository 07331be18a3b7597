"""Does a regression fit: overall, along each covariate, and against its rivals?"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ...counts import Floats
from ...stats.regression import along, rivals
from ...stats.regression.mode import BOUNDLESS
from ...stats.regression.predictive import CLASS_EDGES, class_shares, rho_of
from ...stats.regression.target import Target, standardiser
from ...system.progress import progress
from . import fit_wording as words
from .effects import MOST_LEVELS
from .part import Part, finite_or_none
from .records import Along, Estimate, PredictiveCheck, Rival

MOST_COVARIATES = 30


def checked(
    part: Part, shift: int, rng: np.random.Generator
) -> tuple[PredictiveCheck, tuple[Rival, ...]]:
    """``shift`` is what was added to the user's counts."""
    design, rows = part.design, part.rows
    matrix = part.widened(design.matrix, design.groups_of(design.data))
    observed, replicates = class_shares(
        design.counts + shift, design.weights, matrix, part.joint, rows.min_count, rng
    )
    band = np.quantile(replicates, [0.025, 0.5, 0.975], axis=0)
    edges = CLASS_EDGES.astype(int) * rows.min_count - shift
    closed = (str(a) if b == a + 1 else f"{a}–{b - 1}" for a, b in pairwise(edges))
    classes = (*closed, f"over {edges[-1] - 1}")
    verdict, warning = words.misfit(classes, observed, band, replicates.std(axis=0))

    target = Target.of(rows, standardiser(rows.design, rows.weights) / BOUNDLESS)
    beta = part.mle.coefficients if part.mle else part.joint.mean(axis=(0, 1))
    log_rho = part.widened(rows.design, rows.groups) @ beta
    trends = tuple(_along(part, target, log_rho))
    check = PredictiveCheck(verdict, classes, observed, band[1], band[0], band[2], warning, trends)
    return check, tuple(_rivals(part, target, log_rho))


def _along(part: Part, target: Target, log_rho: Floats) -> Iterator[Along]:
    design, rows, weights = part.design, part.rows, part.design.weights
    is_higher = rows.factors[rows.position] > 1
    chances = rows.min_count / (rows.min_count + rho_of(log_rho))[rows.position]
    places: list[str] | Floats
    for name in design.regressors[:MOST_COVARIATES]:
        column = design.data.frame[name]
        if name in design.levels and len(design.levels[name]) <= MOST_LEVELS:
            bins = pd.Index(design.levels[name]).get_indexer(pd.Index(column))
            places = list(map(str, design.levels[name]))
        elif name not in design.levels and column.dtype.kind in "iuf":
            bins = along.bins_of(column.to_numpy(float), weights)
            places = np.bincount(bins, weights * column) / np.bincount(bins, weights)
        else:
            continue
        sizes = np.bincount(bins, weights)
        observed, predicted, variance = (
            np.bincount(bins, weights * each) / sizes
            for each in (is_higher, chances, chances * (1 - chances))
        )
        reach = 1.96 * np.sqrt(variance / sizes)
        band = (predicted - reach).clip(0, 1), (predicted + reach).clip(0, 1)
        p_value = along.steps_p_value(rows, target.design, log_rho, bins, weights)
        yield Along(name, p_value, places, observed, predicted, *band)


def _rivals(part: Part, target: Target, log_rho: Floats) -> Iterator[Rival]:
    if part.mle is None:
        return
    counts, names = part.rows.counts, part.design.names
    entrants = [
        ("waring", "c", rivals.waring, log_rho.clip(-20, 20), 0),
        ("negative-binomial", "size", rivals.negative_binomial, np.log(counts), -1),
    ]
    with progress("Rival models", len(entrants)) as advance:
        for name, shape, loglik, start, log_shape in entrants:
            best = rivals.most_likely(loglik, target, start, log_shape)
            advance(1)
            if not np.isfinite(best.loglik):
                continue
            # Rows that a coefficient singles out do so in any of these models.
            best = replace(best, se=np.where(np.append(part.mle.se, 0) < np.inf, best.se, np.inf))
            *own, of_shape = (
                Estimate(each, *pair)
                for each, pair in zip((*names, f"log {shape}"), finite_or_none(best), strict=True)
            )
            aic, gain = 2 * (len(names) + 1 - best.loglik), best.loglik - part.mle.loglik
            yield Rival(name, best.loglik, aic, gain, tuple(own), of_shape)
