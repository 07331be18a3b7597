"""Vocabulary growth, on real novels and on awkward sources."""

import lzma
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import wordfreq_bayes as wb
from tests.stats.test_windows_and_groups import Numbers
from tests.support import SIGMAS, invented_text
from wordfreq_bayes.features.growth.calibration import shipped
from wordfreq_bayes.features.growth.method import Evidence
from wordfreq_bayes.features.growth.task import position_of

pytestmark = pytest.mark.filterwarnings("ignore:The text looks French")

COMMUNITIES = ["lognormal", "gamma", "zipf"]


def said(result):
    return " ".join(repr(result).split())


def abundances(community, rng):
    """The chance that an individual belongs to each species."""
    weights = {
        "lognormal": rng.lognormal(0, 1.5, 1000),
        "gamma": rng.gamma(0.2, size=2000),
        "zipf": 1 / np.arange(1, 20_001),
    }[community]
    return weights / weights.sum()


class Outcome(NamedTuple):
    """The forecasts from the first quarter of a novel, and what the novel went on to do."""

    from_text: wb.Growth
    from_list: wb.Growth
    types: int
    unseen_share: float  # in the second quarter


def outcome_of(path):
    words = lzma.decompress(path.read_bytes()).decode().split()
    quarter = len(words) // 4
    opening = " ".join(words[:quarter])
    known = wb.count(text=opening)
    following = wb.count(text=" ".join(words[quarter : 2 * quarter]))
    whole = wb.count(text=" ".join(words)).spectrum
    unseen_tokens = sum(count for word, count in following.items() if word not in known)
    return Outcome(
        from_text=wb.growth(text=opening, at=whole.tokens),
        from_list=wb.growth(known),
        types=whole.types,
        unseen_share=unseen_tokens / following.spectrum.tokens,
    )


@pytest.fixture(scope="module")
def outcomes(shared):
    french = sorted(shared.glob("eltec/fra/*"))
    hungarian = sorted(shared.glob("eltec/hun/*"))
    return [outcome_of(path) for path in french[::2] + hungarian[::2]]


def test_the_curve_is_the_average_over_all_choices_of_stretches():
    tokens = np.random.default_rng(0).zipf(1.5, 320)
    stretches = [set(part) for part in np.split(tokens, 16)]
    average = np.mean([len(set().union(*chosen)) for chosen in combinations(stretches, 4)])
    evidence = Evidence.of_text(Numbers(tokens))
    assert evidence.curve[[0, -1]] == pytest.approx([average, len(set(tokens))])


def test_forecasts_of_french_and_hungarian_novels(outcomes):
    errors = []
    covered = []
    for outcome in outcomes:
        (forecast,) = outcome.from_text.forecasts
        low, high = forecast.interval
        errors.append(abs(forecast.types / outcome.types - 1))
        covered.append(low <= outcome.types <= high)
    assert np.mean(errors) < 0.045 + 2 * stats.sem(errors)
    assert stats.binom.cdf(sum(covered), len(covered), 0.9) > 0.01


@pytest.mark.parametrize("source", ["from_text", "from_list"])
def test_the_unseen_share_is_what_the_next_stretch_of_a_novel_brings(outcomes, source):
    ratios = [getattr(outcome, source).unseen_share / outcome.unseen_share for outcome in outcomes]
    assert np.median(ratios) == pytest.approx(1, abs=0.15)
    assert 2 / 3 < min(ratios) <= max(ratios) < 3 / 2


def test_the_unseen_share_of_counts_is_good_and_turings():
    counts = [1] * 30 + [2] * 10 + [50] * 5
    result = wb.growth(counts, items="species")
    assert result.unseen_share == pytest.approx(30 / 300)
    assert "About 10.0% of further occurrences will be species" in said(result)
    # Words come in bursts, so somewhat more are unseen than in a random order.
    factor = shipped()["counts of one or many"].unseen_factor
    assert 1 < factor < 1.5
    assert wb.growth(counts, items="words").unseen_share == pytest.approx(factor * 30 / 300)


@pytest.mark.parametrize("community", COMMUNITIES)
def test_the_interval_and_the_unseen_share_hold_for_species(community):
    rng = np.random.default_rng(0)
    chances = abundances(community, rng)
    covered = []
    share_errors = []
    for _ in range(40):
        first = rng.multinomial(2000, chances)
        more = rng.multinomial(6000, chances)
        result = wb.growth(first, at=8000)
        low, high = result.forecasts[0].interval
        covered.append(low <= np.count_nonzero(first + more) <= high)
        share_errors.append(result.unseen_share - chances[first == 0].sum())
    assert np.mean(covered) > 0.95 - SIGMAS * np.sqrt(0.95 * 0.05 / 40)
    assert abs(np.mean(share_errors)) < SIGMAS * stats.sem(share_errors)


@settings(max_examples=30)
@given(st.lists(st.integers(1, 12).map(lambda n: n**2), min_size=25, max_size=200), st.booleans())
def test_a_forecast_never_falls(counts, of_words):
    counts = [*counts, 200]
    size = sum(counts)
    lengths = np.unique(np.geomspace(size + 1, 100 * size, 30).astype(int))
    frame = wb.growth(counts, at=lengths, items="words" if of_words else None).to_frame()
    assert (frame.diff().dropna() >= 0).all().all()
    assert frame.eval(f"{len(counts)} <= lower <= types <= upper <= tokens").all()


def test_the_command(wordfreq, tmp_path):
    ran = wordfreq(
        "growth", "moby-dick", "--at", 300_000, "--at", 4_000_000, "--next", 87_678, "--json"
    )
    result = ran.json
    assert result["method"] == "stretches"
    assert result["curve"][-1] == {"tokens": 212_322, "types": 17_088}
    assert result["next"]["tokens"] == 300_000
    assert result["next"]["new"] > result["forecasts"][0]["new"]
    assert "beyond 10" in ran.err
    assert "beyond 10" not in said(wb.growth("moby-dick"))
    assert (tmp_path / "reports/moby-dick-growth/growth.png").is_file()
    assert wordfreq("growth", "moby-dick", "--at", 10**8).failed_with(2, "beyond 100 times")
    assert wordfreq("growth", "moby-dick", "--at", 1000).failed_with(2, "total length")


def test_each_method_is_named():
    counts = wb.count("moby-dick")
    sources = {"stretches": "moby-dick", "counts": counts, "sample": list(counts.values())}
    assert [wb.growth(source).method for source in sources.values()] == list(sources)
    assert "words" not in said(wb.growth(sources["sample"], items="species"))


def test_only_the_top_of_a_list_is_warned_of():
    counts = wb.count("moby-dick")
    assert "top of a list" in said(wb.growth(dict(counts.most_common(500))))
    assert "top of a list" not in said(wb.growth(counts))


@pytest.mark.parametrize(
    ("actual", "position"), [(9, "below"), (10, "inside"), (20, "inside"), (21, "above")]
)
def test_the_position_against_an_interval(actual, position):
    assert position_of(actual, (10, 20)) == position


@pytest.mark.parametrize(
    ("source", "position"),
    [
        ({"data": "moby-dick"}, "inside"),
        ({"data": "ulysses"}, "above"),
        ({"text": invented_text(3000) * 2}, "below"),
    ],
)
def test_the_backtest_is_placed_but_no_conclusion_is_drawn_from_it(source, position):
    result = wb.growth(**source)
    assert result.backtest.position == position
    assert result.backtest.covered == (position == "inside")
    miss = "" if position == "inside" else f", which is {position} that interval"
    assert f"The whole has {result.types:,}{miss}." in said(result)
    assert "One such trial says little" in said(result)
    assert ("usual cause" in said(result)) == (position == "below")
    assert not any("trust" in warning for warning in result.warnings)


def test_a_backtest_that_is_far_off_names_the_usual_cause(shared):
    twice = said(wb.growth(shared / "genres/graded-news.csv.xz"))
    assert "and 1,573 came" in twice and "second half repeats the first" in twice
    other_words = " ".join(f"q{word}" for word in invented_text(3000, 1).split())
    changed = said(wb.growth(text=f"{invented_text(300) * 10} {other_words}"))
    assert "of another kind" in changed and "repeats the first" not in changed


@pytest.mark.parametrize(
    "text", [invented_text(50), "elm " * 5000, "elm"], ids=["50", "repeated", "1"]
)
def test_too_little_text_gets_an_answer_or_is_too_short_to_tell(text):
    with pytest.raises(wb.WordfreqError, match="too short to tell"):
        wb.growth(text=text)
    result = wb.analyze(text=text, iterations=1100)
    page = wb.write_report(result, "out")
    assert result.growth is None
    assert result.standing is None
    is_short = result.tokens < 100
    assert (result.richness.mattr is None) == is_short
    assert ("too short to tell</td>" in page.read_text()) == is_short


def test_the_report_has_a_paragraph_of_methods(tmp_path):
    result = wb.growth(text=invented_text(3000), at=7000, next=1000, seed=5)
    wb.write_report(result, tmp_path / "out")
    paragraph = (tmp_path / "out/methods.txt").read_text("utf-8")
    low, high = result.forecasts[0].interval
    assert f"At 7,000 tokens the forecast was {result.forecasts[0].types:,.0f}" in paragraph
    assert f"{low:,.0f} to {high:,.0f}" in paragraph
    assert f"new work of 1,000 tokens it was {result.next.types:,.0f}" in paragraph
    assert "seed 5" in paragraph
    assert "calibrated on single novels" in paragraph


def test_the_methods_of_a_sample_claim_no_calibration(tmp_path):
    wb.write_report(wb.growth([1] * 30 + [2] * 10 + [50] * 5, items="species"), tmp_path / "out")
    paragraph = (tmp_path / "out/methods.txt").read_text("utf-8")
    assert "borrows the errors" in paragraph
    assert "calibrated" not in paragraph
