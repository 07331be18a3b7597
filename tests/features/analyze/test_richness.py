"""Richness and a text's standing, on real novels and on awkward sources."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import wordfreq_bayes as wb
from tests.features.analyze.reading import said, said_in_full
from wordfreq_bayes.features.analyze.standing import reference as shipped
from wordfreq_bayes.stats.text import richness

QUICK = {"checks": False, "iterations": 1100, "burn_in": 100}


def test_richness_agrees_with_the_reference(shared, reference):
    expected = pd.DataFrame(reference("richness.json")).T
    paths = [shared / f"eltec/eng/{name}.txt.xz" for name in expected.index]
    found = wb.batch(paths).to_frame().set_index("name")[expected.columns]
    assert found.to_numpy(float) == pytest.approx(expected.to_numpy(), rel=1e-5)
    analysis = wb.analyze(paths[0], **QUICK)
    assert analysis.to_dict()["richness"]["mtld"] == found["mtld"].iloc[0]
    place = shipped()["novels"].index(expected.index[0])
    assert analysis.standing.rho == pytest.approx(shipped()["rho"]["10000"][place], abs=1e-4)
    types = analysis.standing.measures["types"].value
    assert types == pytest.approx(shipped()["types"]["10000"][place], abs=1e-4)


@given(st.lists(st.integers(0, 40), min_size=1, max_size=300))
def test_richness_by_its_definitions(tokens):
    counts = np.unique(tokens, return_counts=True)[1]
    found = richness.of(wb.Spectrum.from_counts(counts), np.array(tokens))
    size = len(tokens)
    ratios = [len(set(tokens[at : at + 100])) / 100 for at in range(size - 99)]
    assert found.mattr == (pytest.approx(np.mean(ratios)) if ratios else None)
    seen = stats.hypergeom.sf(0, size, counts, 42).sum() / 42
    assert found.hdd == (pytest.approx(seen) if size >= 42 else None)
    assert found.yule_k == pytest.approx(1e4 * (counts @ counts - size) / size**2)


def test_a_list_has_the_measures_that_need_no_order():
    result = wb.analyze(wb.count("moby-dick"), **QUICK)
    assert (result.richness.mattr, result.richness.mtld, result.standing) == (None, None, None)
    assert 0.8 < result.richness.hdd < 0.9 and "needs the whole text" in said_in_full(result)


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
    result = wb.compare([plain, rich], measure=measure, out="out")
    own = wb.analyze(plain, **QUICK)
    expected = own.types if measure == "types" else getattr(own.richness, measure.replace("-", "_"))
    assert (result.to_dict()["measure"], result.texts[0].mean) == (measure, pytest.approx(expected))
    higher = "ENG18652_Carroll" if measure == "yule-k" else "ENG18411_Tupper"
    assert f"{name} is clearly higher in {higher}" in said(result)
    with pytest.raises(wb.WordfreqError, match="need the running text"):
        wb.compare([plain, wb.count(rich)], measure=measure)


@pytest.mark.parametrize(("tokens", "is_warned"), [(500, True), (50_000, False)])
def test_short_windows_of_a_bundled_novel_are_said_to_look_richer(tokens, is_warned):
    result = wb.compare(["ulysses", "moby-dick"], tokens=tokens)
    assert ("look richer than they are" in said(result)) == is_warned
