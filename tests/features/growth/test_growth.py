"""Growth, richness and a text's standing, on real novels and on awkward sources."""

import lzma
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import wordfreq_bayes as wb
from tests.stats.test_windows_and_groups import Numbers
from tests.support import SIGMAS, invented_text
from wordfreq_bayes.features.common.richness import reference as shipped
from wordfreq_bayes.features.growth.forecast import Evidence
from wordfreq_bayes.stats.text import richness

QUICK = {"checks": False, "iterations": 1100, "burn_in": 100}


def said(result):
    return " ".join(repr(result).split())


def words_of(path):
    return lzma.decompress(path.read_bytes()).decode().split()


def test_richness_agrees_with_the_reference(shared, reference):
    expected = pd.DataFrame(reference("richness.json")).T
    paths = [shared / f"eltec/eng/{name}.txt.xz" for name in expected.index]
    found = wb.batch(paths).to_frame().set_index("name")[expected.columns]
    assert found.to_numpy(float) == pytest.approx(expected.to_numpy(), rel=1e-5)
    analysis = wb.analyze(paths[0], **QUICK)
    assert analysis.to_dict()["richness"]["mtld"] == found["mtld"].iloc[0]
    place = shipped()["novels"].index(expected.index[0])
    assert analysis.standing.rho == pytest.approx(shipped()["rho"]["10000"][place], abs=1e-4)


@given(st.lists(st.integers(0, 40), min_size=1, max_size=300))
def test_richness_by_its_definitions(tokens):
    counts = np.unique(tokens, return_counts=True)[1]
    found, size = richness.of(wb.Spectrum.from_counts(counts), np.array(tokens)), len(tokens)
    ratios = [len(set(tokens[at : at + 100])) / 100 for at in range(size - 99)]
    assert found.mattr == (pytest.approx(np.mean(ratios)) if ratios else None)
    seen = stats.hypergeom.sf(0, size, counts, 42).sum() / 42
    assert found.hdd == (pytest.approx(seen) if size >= 42 else None)
    assert found.yule_k == pytest.approx(1e4 * (counts @ counts - size) / size**2)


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


def test_a_list_has_the_measures_that_need_no_order():
    result = wb.analyze(wb.count("moby-dick"), **QUICK)
    assert (result.richness.mattr, result.richness.mtld, result.standing) == (None, None, None)
    assert 0.8 < result.richness.hdd < 0.9 and "needs the whole text" in said(result)


def test_a_texts_standing_among_the_novels(shared):
    def standing(source=None, **options):
        return said(wb.analyze(source, **options, **QUICK))

    eng, alice = shared / "eltec/eng", shared / "eltec/eng/ENG18652_Carroll.txt.xz"
    assert "A rich vocabulary: richer than all 99" in standing("ulysses")
    assert "A plain vocabulary: plainer than" in standing(alice)
    usual = words_of(eng / "ENG18400_Trollope.txt.xz")
    assert "of usual richness" in standing(text=" ".join(usual))
    for start in range(0, 40_000, 5000):
        assert "vocabulary: " not in standing(text=" ".join(usual[start : start + 300]))
    for unlike in ({"stem": "english"}, {"tokenizer": "paper"}, {"min_count": 2}):
        assert "English novels" not in standing("ulysses", **unlike)
    assert "English novels" not in standing(min((shared / "eltec/fra").iterdir()))


def test_a_translation_is_said_to_be_one():
    assert "Ormsby) is an English translation" in said(wb.analyze("don-quixote", **QUICK))
    assert "are English translations" in said(wb.batch())
    assert "translation" not in said(wb.compare(["ulysses", "moby-dick"]))


@pytest.mark.parametrize(
    ("measure", "name"),
    [
        ("types", "vocabulary size"),
        ("mattr", "MATTR"),
        ("mtld", "MTLD"),
        ("hdd", "HD-D"),
        ("yule-k", "Yule's K"),
    ],
)
def test_any_measure_can_be_compared(shared, measure, name):
    plain, rich = (
        shared / f"eltec/eng/{n}.txt.xz" for n in ("ENG18652_Carroll", "ENG18411_Tupper")
    )
    result, own = wb.compare([plain, rich], measure=measure, out="out"), wb.analyze(plain, **QUICK)
    expected = own.types if measure == "types" else getattr(own.richness, measure.replace("-", "_"))
    assert (result.to_dict()["measure"], result.texts[0].mean) == (measure, pytest.approx(expected))
    higher = "ENG18652_Carroll" if measure == "yule-k" else "ENG18411_Tupper"
    assert f"{name} is clearly higher in {higher}" in said(result)
    with pytest.raises(wb.WordfreqError, match="need the running text"):
        wb.compare([plain, wb.count(rich)], measure=measure)
