"""Keywords and rates of real corpora, against values that were computed apart from the package."""

import lzma

import numpy as np
import pytest

import wordfreq_bayes as wb
from tests.support import SIGMAS
from wordfreq_bayes.features.common.words.evidence import Evidence
from wordfreq_bayes.features.common.words.reading import read_texts, sources_of
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.stats.text import rates

# The reference keeps ligatures and entities as they are, which changes a few words of millions.
CLOSE = 0.002


def assert_matches(found, expected):
    assert found.tested == pytest.approx(expected["tested"], abs=2)
    assert found.clear == expected["clear"]
    names = {"rate_a": "rate", "rate_b": "other_rate", "low": "lower", "high": "upper"}
    words = found.to_frame()
    for word, figures in expected["words"].items():
        row = words.loc[word]
        assert row["p_value"] == pytest.approx(figures["p"], rel=10 * CLOSE), word
        for key in figures.keys() - {"p"}:
            assert row[names.get(key, key)] == pytest.approx(figures[key], rel=CLOSE, abs=0.005)


def test_the_two_levels_of_the_graded_news(shared, reference):
    found = wb.keywords(shared / "genres/graded-news.csv.xz", by="level", target="advanced")
    assert_matches(found, reference("keywords.json")["graded_news"])


def test_no_word_is_clear_between_the_women_and_the_men_among_the_novelists(shared, reference):
    metadata = shared / "eltec/eng-metadata.tsv"
    found = wb.keywords(
        shared / "eltec/eng",
        metadata=metadata,
        by="author-gender",
        target="F",
        author="author-name",
    )
    assert_matches(found, reference("keywords.json")["eltec_gender"])
    assert found.g2_passes > 3000


def test_the_trends_of_the_addresses(shared, reference):
    found = wb.keywords(shared / "genres/addresses.jsonl.xz", by="year", author="president")
    assert_matches(found, reference("keywords.json")["addresses_trend"])


def test_the_rates_of_the_addresses(shared, reference):
    for word, expected in reference("keywords.json")["addresses_rates"]["words"].items():
        found = wb.find(word, shared / "genres/addresses.jsonl.xz", author="president", limit=1)
        assert (found.rate, *found.interval) == pytest.approx(tuple(expected.values()), rel=CLOSE)


def test_two_authors_drawn_at_random_seldom_differ_from_all_the_others(shared):
    reading = ReadOptions()
    texts = read_texts([sources_of(shared / "genres/graded-news.csv.xz", reading)], reading)
    tested = np.flatnonzero(texts.units.totals >= 10)
    evidence = Evidence.of(texts, lambda units: units.columns(tested), "article")
    units = evidence.sample(texts.running).units
    rng = np.random.default_rng(0)
    false = 0
    for _ in range(100):
        few, rest = np.split(rng.permutation(len(units.tokens)), [2])
        p_values = rates.ratios(units.rows(few), units.rows(rest)).p_value
        weighted = rates.weighted_p_values(p_values, units.totals)
        false += np.any(weighted <= rates.discovery_limit(weighted))
    assert false <= 5 + SIGMAS * np.sqrt(100 * 0.05 * 0.95)


@pytest.mark.parametrize("novel", [0, 30, 60])
def test_a_text_against_a_piece_of_itself_has_next_to_no_keyword(shared, write, novel):
    path = sorted((shared / "eltec/eng").iterdir())[novel]
    words = lzma.decompress(path.read_bytes()).decode().split()
    quarter = write("quarter.txt", " ".join(words[len(words) // 4 : len(words) // 2]))
    found = wb.keywords(path, quarter)
    assert found.clear <= 0.005 * found.tested


def test_moby_dick_against_war_and_peace_gives_whale(shared):
    found = wb.keywords("moby-dick", "war-and-peace", corpora=shared / "novels")
    assert "whale" in [word.word for word in found.leading["moby-dick"] if word.clear]
    whale = next(example for example in found.examples if example.word == "whale")
    assert {line.match.lower() for line in whale.lines} == {"whale"}


def test_the_lemmas_and_tags_of_a_treebank_are_found_in_their_forms(shared):
    treebank = shared / "annotated/ewt-weblogs.conllu"
    found = wb.find("say", treebank, unit="lemma", pos="VERB")
    assert found.count == wb.count(treebank, unit="lemma", pos="VERB")["say"]
    assert {"said", "saying"} <= {line.match for line in found.lines}
