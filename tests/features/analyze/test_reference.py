"""The real novels and tables, against values that were computed apart from this project."""

import pytest

from tests.support import NOVELS, corpus_of
from wordfreq_bayes import analyze, check_fit, compare, measure_stability, scan_tail

TABLES = [
    "moby-counts.txt",
    "moby-counts.txt --min-count 2",
    "moby-counts.txt --min-count 7",
    "weblinks.hist",
    "brown-100k.spc",
    "oliver-twist.spc",
    "our-mutual-friend.spc",
    "antconc3.txt",
]
SHORT = {"iterations": 1000, "burn_in": 100}


def assert_matches(found, expected):
    assert (found["types"], found["tokens"]) == (expected["types"], expected["tokens"])
    # The reference has seven digits, but its grid limits its quantiles to about five.
    for key, value in expected["exact"].items():
        assert found["exact"][key] == pytest.approx(
            value, rel=2e-6 if key in ("mean", "sd") else 2e-5
        )
    for key, value in expected["mle"].items():
        assert found["mle"][key] == (value and pytest.approx(value, rel=2e-6))
    if "ks" in expected:
        assert found["fit"]["ks"] == pytest.approx(expected["ks"], rel=1e-5)
        assert {m["name"]: m["loglik"] for m in found["models"]} == pytest.approx(
            expected["loglik"], abs=0.1
        )
    assert not any("disagree by more" in warning for warning in found["warnings"])


@pytest.mark.parametrize("tokenizer", ["words", "paper"])
@pytest.mark.parametrize("name", NOVELS)
def test_a_novel(shared, reference, name, tokenizer):
    expected = reference("novels.json")[name][tokenizer]
    found = analyze(
        name, tokenizer=tokenizer, corpora=shared / "novels", checks="ks" in expected, **SHORT
    )
    assert found.source["origin"] == "text"
    assert_matches(found.to_dict(), expected)


@pytest.mark.parametrize("entry", TABLES)
def test_a_table(shared, reference, entry):
    expected = reference("tables.json")[entry]
    file, _, least = entry.partition(" --min-count ")
    found = analyze(
        shared / "tables" / file, min_count=int(least or 1), checks="ks" in expected, **SHORT
    )
    assert_matches(found.to_dict(), expected)
    assert not any("--min-count" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("entry", "counts"), [("counts 1,1,1,2,5", [1, 1, 1, 2, 5]), ("thirty counts of 1", [1] * 30)]
)
def test_a_small_sample(reference, entry, counts):
    assert_matches(analyze(counts).to_dict(), reference("tables.json")[entry])


def test_clausets_counts_fit_and_have_the_published_tail(shared):
    path = shared / "tables/moby-counts.txt"
    assert 0.3 < check_fit(path).p_value < 0.5
    zeta = scan_tail(path).zeta
    assert (zeta.min_count, zeta.types, round(zeta.exponent, 2)) == (7, 2958, 1.95)


def test_war_and_peace_is_rejected_with_the_size_of_the_misfit_first():
    fit = check_fit("war-and-peace")
    assert fit.p_value == 0.001
    assert (round(fit.once_only.observed_share, 2), round(fit.once_only.predicted_share, 2)) == (
        0.34,
        0.38,
    )
    assert fit.verdict.index("4.5 percentage points") < fit.verdict.index("p ≤ 0.001")


def test_the_top_of_a_list_gets_a_warning(shared):
    path = shared / "tables/antconc4-top.txt"
    counts = corpus_of(path).counts
    assert (len(counts), counts["energy"], counts["electricity"], counts["made"]) == (
        76,
        2948,
        777,
        278,
    )
    assert "--min-count 278" in analyze(path, **SHORT).warnings[0]
    assert not any("--min-count" in w for w in analyze(path, min_count=278, **SHORT).warnings)


def test_the_novels_at_200000_tokens(reference):
    expected = [reference("novels.json")[name]["words"]["mle_at_200000_tokens"] for name in NOVELS]
    assert [
        text.mle for text in compare(NOVELS, tokens=200_000, method="thinning").texts
    ] == pytest.approx(expected, abs=0.005)


def test_two_novels_of_dickens_change_places(shared):
    found = compare([shared / "tables/oliver-twist.spc", shared / "tables/our-mutual-friend.spc"])
    oliver, friend = found.texts
    assert oliver.whole["mean"] > friend.whole["mean"]
    assert found.differences[0].interval[1] < 0


def test_ulysses_varies_six_times_as_much_as_the_model_implies(shared):
    found = measure_stability("ulysses", corpora=shared / "novels")
    assert (found.stretch_tokens, round(found.observed_sd, 2)) == (50_000, 0.12)
    assert round(found.observed_sd / found.model_sd) == 6
    assert found.varies
