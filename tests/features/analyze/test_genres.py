"""A text's standing and its tail exponent, on real addresses, news and novels."""

import lzma

import pandas as pd
import pytest

import wordfreq_bayes as wb
from tests.features.analyze.reading import page_text, said, said_in_full
from wordfreq_bayes.features.analyze import decisions

SHORT = {"iterations": 1100, "burn_in": 100}
QUICK = {"checks": False, **SHORT}


@pytest.fixture(scope="module")
def texts(shared):
    """Each address and each news article, by its id."""
    addresses = pd.read_json(shared / "genres/addresses.jsonl.xz", lines=True, dtype=False)
    news = pd.read_csv(shared / "genres/graded-news.csv.xz")
    return pd.concat([addresses, news]).set_index("id")["text"]


@pytest.mark.parametrize(
    ("above", "is_unsure", "place"),
    [
        ((75, 75, 75), False, "rich"),
        ((75, 75, 75), True, "perhaps rich"),
        ((74, 74, 74), False, "usual"),
        ((25, 25, 25), True, "usual"),
        ((24, 24, 24), False, "plain"),
        ((24, 24, 24), True, "perhaps plain"),
        ((99, 99, 66), False, "rich"),
        ((99, 99, 65), False, "mixed"),
        ((0, 34, 0), True, "mixed"),
    ],
)
def test_the_place_on_each_side_of_each_threshold(above, is_unsure, place):
    assert decisions.place_among(99, above, is_unsure=is_unsure) == place


def test_a_place_is_unsure_if_the_text_is_short_or_its_interval_holds_the_median():
    assert not decisions.could_be_usual([1, 1.5, 2], (1.6, 2.5), 3000)
    assert decisions.could_be_usual([1, 1.5, 2], (1.4, 2.5), 3000)
    assert decisions.could_be_usual([1, 1.5, 2], (1.6, 2.5), 2999)


def test_adams_is_not_called_richer_than_obama(texts):
    adams = wb.analyze(text=texts["1798_john_adams_f"], **QUICK)
    obama = wb.analyze(text=texts["2014_barack_obama_d"], **QUICK)
    assert adams.standing.above > obama.standing.above
    assert adams.standing.measures["mtld"].above < obama.standing.measures["mtld"].above
    for result in (adams, obama):
        assert result.to_dict()["standing"]["place"] == "mixed"
        assert "The measures of richness disagree" in said(result)
        assert "MTLD is high where" in said(result)
        assert "rich vocabulary" not in said(result)
    assert "places are rough" in said(adams) and "places are rough" not in said(obama)


@pytest.mark.parametrize(
    ("source", "headline"),
    [
        ("ulysses", "A rich vocabulary, by ρ, vocabulary size and MTLD alike."),
        ("eltec/eng/ENG18652_Carroll.txt.xz", "A plain vocabulary"),
        ("eltec/eng/ENG19020_Nesbit.txt.xz", "A vocabulary of usual richness"),
    ],
)
def test_measures_that_agree_give_one_answer(shared, source, headline):
    if "/" in source:
        source = shared / source
    answer = said(wb.analyze(source, corpora=shared / "novels", **QUICK))
    assert headline in answer and "disagree" not in answer


def test_without_mtld_a_vocabulary_is_only_perhaps_rich():
    bundled = wb.analyze("ulysses", **QUICK)
    assert list(bundled.standing.measures) == ["rho", "types"]
    assert "Perhaps a rich vocabulary" in said(bundled) and "no MTLD to confirm" in said(bundled)
    assert "no MATTR or MTLD" in bundled.warnings[0]


def test_a_short_passage_is_never_surely_rich_or_plain(shared):
    words = lzma.decompress((shared / "eltec/eng/ENG18400_Trollope.txt.xz").read_bytes()).split()
    for start in range(0, 40_000, 5000):
        passage = b" ".join(words[start : start + 300]).decode()
        assert wb.analyze(text=passage, **QUICK).standing.place not in ("rich", "plain")


def test_only_english_that_is_counted_like_the_novels_has_a_standing(shared):
    for unlike in ({"stem": "english"}, {"tokenizer": "paper"}, {"min_count": 2}):
        assert "English novels" not in said(wb.analyze("ulysses", **unlike, **QUICK))
    assert "English novels" not in said(wb.analyze(min((shared / "eltec/fra").iterdir()), **QUICK))


def test_each_rho_is_labelled_with_its_length():
    everything = said_in_full(wb.analyze("moby-dick", **QUICK))
    assert "Over all 212,322 tokens, ρ = 0.872" in everything
    assert "ρ at 10,000 tokens 1." in everything


@pytest.mark.parametrize(
    ("name", "support", "reason"),
    [
        ("Amazon-adv", "too short", "to tell the exponent of the tail"),
        ("1819_james_monroe_dr", "disagrees", "need not be the exponent of the tail"),
        ("1860_james_buchanan_d", "agrees", "tail exponent ρ + 1 ="),
    ],
)
def test_a_text_that_fits_has_a_tail_exponent_only_if_the_scan_agrees(texts, name, support, reason):
    result = wb.analyze(text=texts[name], **SHORT)
    assert result.fit.holds_in_the_tail
    assert result.tail_support == support
    assert ("tail exponent" in said(result)) == (support == "agrees")
    assert reason in page_text(result)


def test_the_answer_comes_first_and_verbose_adds_the_rest(wordfreq, write, texts):
    command = ["analyze", write("news.txt", texts["Amazon-adv"]), "--no-report"]
    brief = wordfreq(*command).out
    verbose = wordfreq(*command, "--verbose").out
    assert len([line for line in brief.splitlines() if line]) <= 12
    for answer in ("95% interval", "Gibbs", "MLE", "The model is off by"):
        assert answer in brief
    assert verbose.startswith(brief)
    for detail in ("Yule's K", "R-hat", "AIC"):
        assert detail in verbose and detail not in brief
