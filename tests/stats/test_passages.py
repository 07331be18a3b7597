"""Many passages measured at once get what each gets alone, by the measures' definitions."""

from collections import Counter
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wordfreq_bayes import Spectrum
from wordfreq_bayes.corpus import Order, Passage
from wordfreq_bayes.settings import Prior, Settings
from wordfreq_bayes.stats.models.yule_simon.fit import fit
from wordfreq_bayes.stats.text import richness, windows
from wordfreq_bayes.stats.text.passages import Passages

texts = st.lists(st.lists(st.integers(0, 25), min_size=1, max_size=90), min_size=1, max_size=5)


def plain_mtld(tokens):
    def one_way(tokens):
        factors = 0
        stretch = []
        for token in tokens:
            stretch.append(token)
            if len(set(stretch)) / len(stretch) <= 0.72:
                factors += 1
                stretch = []
        if stretch:
            factors += (1 - len(set(stretch)) / len(stretch)) / 0.28
        return len(tokens) / (factors or 1)

    return (one_way(tokens) + one_way(tokens[::-1])) / 2


def plain_mattr(tokens, window):
    starts = range(len(tokens) - window + 1)
    ratios = [len(set(tokens[start : start + window])) / window for start in starts]
    return np.mean(ratios) if ratios else None


def plain_hdd(tokens):
    total = len(tokens)
    if total < 42:
        return None
    counts = Counter(tokens).values()
    return sum(1 - comb(total - count, 42) / comb(total, 42) for count in counts) / 42


@given(texts, st.integers(1, 40))
def test_the_measures_follow_their_definitions(texts, window):
    passages = Passages.of([np.array(text) for text in texts])
    found = richness.of_each(passages.spectra(), passages, window)
    for text, measures in zip(texts, found, strict=True):
        assert measures.ttr == pytest.approx(len(set(text)) / len(text))
        assert measures.mtld == pytest.approx(plain_mtld(text))
        assert measures.mattr == pytest.approx(plain_mattr(text, window))
        assert measures.hdd == pytest.approx(plain_hdd(text))


@given(texts)
def test_intervals_and_errors_are_those_of_single_fits(texts):
    spectra = Passages.of([np.array(text) for text in texts]).spectra()
    alone = [fit(Spectrum.from_counts(list(Counter(text).values())), Prior()) for text in texts]
    intervals = np.array([each.exact.interval for each in alone])
    errors = [each.mle.se or np.nan for each in alone]
    assert spectra.posterior_quantiles(Prior(), [0.025, 0.975]) == pytest.approx(intervals, 1e-3)
    assert spectra.standard_errors(spectra.mles()) == pytest.approx(errors, 1e-5, nan_ok=True)


@pytest.mark.parametrize("measure", ["rho", "types", "mattr", "mtld", "hdd", "yule-k"])
def test_windows_never_reach_into_a_neighbour(measure):
    def order_of(tokens):
        return Order.of(Passage.of(map(str, tokens)))

    rng = np.random.default_rng(0)
    texts = [rng.zipf(1.3, length) for length in (100, 731, 101, 260)]
    stops = np.cumsum([len(text) for text in texts])
    spans = np.c_[[0, *stops[:-1]], stops]
    together = windows.Windows(order_of(np.concatenate(texts)), spans, 100, Settings())
    for text, estimate in zip(texts, together.estimates(measure), strict=True):
        alone = windows.at_length(order_of(text), 100, Settings(), measure)
        assert (estimate.mean, estimate.se) == pytest.approx((alone.mean, alone.se), rel=1e-4)
