"""Vocabulary growth, on real novels and on awkward sources."""

import lzma
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import wordfreq_bayes as wb
from tests.stats.test_windows_and_groups import Numbers
from tests.support import SIGMAS, invented_text
from wordfreq_bayes.features.growth.forecast import Evidence

QUICK = {"checks": False, "iterations": 1100, "burn_in": 100}


def said(result):
    return " ".join(repr(result).split())


def words_of(path):
    return lzma.decompress(path.read_bytes()).decode().split()


def test_the_curve_is_the_average_over_all_choices_of_stretches():
    tokens = np.random.default_rng(0).zipf(1.5, 320)
    stretches, evidence = (
        [set(part) for part in np.split(tokens, 16)],
        Evidence.of_text(Numbers(tokens)),
    )
    average = np.mean([len(set().union(*chosen)) for chosen in combinations(stretches, 4)])
    assert (evidence.sizes @ evidence.seen)[[0, -1]] == pytest.approx([average, len(set(tokens))])


def test_forecasts_of_novels_that_played_no_part_in_the_calibration(shared):
    errors, covered = [], []
    for path in [
        *sorted(shared.glob("eltec/fra/*"))[::2],
        *sorted(shared.glob("eltec/hun/*"))[::2],
    ]:
        words = words_of(path)
        whole = wb.count(text=" ".join(words)).spectrum
        (forecast,) = wb.growth(text=" ".join(words[: len(words) // 4]), at=whole.tokens).forecasts
        errors.append(abs(forecast.types / whole.types - 1))
        covered.append(forecast.interval[0] <= whole.types <= forecast.interval[1])
    assert np.mean(errors) < 0.045 + 2 * stats.sem(errors)
    assert stats.binom.cdf(sum(covered), len(covered), 0.9) > 0.01


@pytest.mark.parametrize("community", ["lognormal", "gamma", "zipf"])
def test_the_interval_for_species_holds(community):
    rng, covered = np.random.default_rng(0), []
    weights = {"lognormal": rng.lognormal(0, 1.5, 1000), "gamma": rng.gamma(0.2, size=2000)}
    weights = weights.get(community, 1 / np.arange(1, 20_001))
    for _ in range(40):
        first, more = (rng.multinomial(n, weights / weights.sum()) for n in (2000, 6000))
        low, high = wb.growth(first, at=8000).forecasts[0].interval
        covered.append(low <= np.count_nonzero(first + more) <= high)
    assert np.mean(covered) > 0.95 - SIGMAS * np.sqrt(0.95 * 0.05 / 40)


@settings(max_examples=30)
@given(st.lists(st.integers(1, 12).map(lambda n: n**2), min_size=25, max_size=200), st.booleans())
def test_a_forecast_never_falls(counts, of_words):
    size = sum(counts := [*counts, 200])
    lengths = np.unique(np.geomspace(size + 1, 100 * size, 30).astype(int))
    frame = wb.growth(counts, at=lengths, items="words" if of_words else None).to_frame()
    assert (frame.diff().dropna() >= 0).all().all()
    assert frame.eval(f"{len(counts)} <= lower <= types <= upper <= tokens").all()


def test_the_command(wordfreq, tmp_path):
    ran = wordfreq(
        "growth", "moby-dick", "--at", 300_000, "--at", 4_000_000, "--next", 87_678, "--json"
    )
    result = ran.json
    assert (result["method"], result["curve"][-1]) == (
        "stretches",
        {"tokens": 212_322, "types": 17_088},
    )
    assert (
        result["next"]["tokens"] == 300_000
        and result["next"]["new"] > result["forecasts"][0]["new"]
    )
    assert "beyond 10" in ran.err and "beyond 10" not in said(wb.growth("moby-dick"))
    assert (tmp_path / "reports/moby-dick-growth/growth.png").is_file()
    assert wordfreq("growth", "moby-dick", "--at", 10**8).failed_with(2, "beyond 100 times")
    assert wordfreq("growth", "moby-dick", "--at", 1000).failed_with(2, "total length")


def test_each_method_is_named_and_the_backtest_is_judged():
    counts = wb.count("moby-dick")
    sources = {"stretches": "moby-dick", "counts": counts, "sample": list(counts.values())}
    assert [wb.growth(source).method for source in sources.values()] == list(sources)
    assert "words" not in said(wb.growth(sources["sample"], items="species"))
    assert "inside the interval" in said(wb.growth("moby-dick"))
    assert "above the interval, so trust" in said(wb.growth("ulysses"))
    assert "below the interval" in said(wb.growth(text=invented_text(3000) * 2))
    assert "top of a list" in said(wb.growth(dict(counts.most_common(500))))
    assert "top of a list" not in said(wb.growth(counts))


@pytest.mark.parametrize(
    "text", [invented_text(50), "elm " * 5000, "elm"], ids=["50", "repeated", "1"]
)
def test_too_little_text_gets_an_answer_or_is_too_short_to_tell(text):
    with pytest.raises(wb.WordfreqError, match="too short to tell"):
        wb.growth(text=text)
    result = wb.analyze(text=text, iterations=1100)
    assert wb.write_report(result, "out").is_file() and result.growth is result.standing is None
    assert (
        (result.richness.mattr is None)
        == (result.tokens < 100)
        == ("too short to tell" in said(result))
    )
