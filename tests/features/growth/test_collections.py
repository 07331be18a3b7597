"""Vocabulary growth outside novels: single addresses, and collections of many texts."""

import json
import lzma

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wordfreq_bayes as wb
from tests.support import SIGMAS, invented_text
from wordfreq_bayes.features.growth.drift import drifts

DRIFT = "change from its first texts to its last"


def said(result):
    return " ".join(repr(result).split())


@pytest.fixture(scope="module")
def addresses(shared):
    lines = lzma.decompress((shared / "genres/addresses.jsonl.xz").read_bytes()).splitlines()
    return [json.loads(line)["text"] for line in lines]


@pytest.fixture(scope="module")
def news(shared):
    rows = pd.read_csv(shared / "genres/graded-news.csv.xz")
    return rows.query("level == 'advanced'")["text"].tolist()


def tried(known, whole):
    """The forecast over the actual vocabulary, and whether the interval holds that."""
    actual = wb.count(text=whole).spectrum
    (forecast,) = wb.growth(text=known, at=actual.tokens).forecasts
    low, high = forecast.interval
    return forecast.types / actual.types, low <= actual.types <= high


def assert_centred_and_covered(outcomes):
    ratios, covered = zip(*outcomes, strict=True)
    assert abs(np.mean(ratios) - 1) < 0.02 + 2 * stats.sem(ratios)
    assert stats.binom.cdf(sum(covered), len(covered), 0.9) > 0.01


def test_single_addresses_from_their_first_quarter(addresses):
    long_enough = [address for address in addresses[::4] if len(address) > 6000]
    assert_centred_and_covered(tried(text[: len(text) // 4], text) for text in long_enough)


def test_collections_of_news_from_their_first_quarter(news):
    rng = np.random.default_rng(0)
    collections = [[news[at] for at in rng.permutation(len(news))[:24]] for _ in range(25)]
    assert_centred_and_covered(tried(texts[:6], texts) for texts in collections)


def test_the_unseen_share_of_many_texts_is_what_further_texts_bring(news):
    shuffled = [news[at] for at in np.random.default_rng(0).permutation(len(news))]
    known = wb.count(text=shuffled[:90])
    further = wb.count(text=shuffled[90:])
    unseen = sum(count for word, count in further.items() if word not in known)
    forecast = wb.growth(text=shuffled[:90]).unseen_share
    assert forecast == pytest.approx(unseen / further.spectrum.tokens, rel=0.15)


def test_addresses_by_year_drift_and_the_interval_allows_for_it(addresses):
    known = addresses[120:150]
    result = wb.growth(text=known)
    assert result.drifts
    assert DRIFT in " ".join(result.warnings)

    shuffled = wb.growth(text=[known[at] for at in np.random.default_rng(0).permutation(30)])
    assert not shuffled.drifts
    assert DRIFT not in said(shuffled)
    reaches = [
        np.log((each.forecasts[0].interval[1] - each.types) / each.forecasts[0].new)
        for each in (result, shuffled)
    ]
    assert reaches[0] > 1.5 * reaches[1]


def stretches(rng, turnover):
    """Stretches of unequal richness, in which a word is likelier near a place of its own."""
    distances = np.abs(np.arange(16)[:, None] - rng.uniform(0, 15, 3000))
    chances = rng.uniform(0, 0.6, 3000) * rng.uniform(0.7, 1.3, (16, 1))
    return rng.random((16, 3000)) < chances * np.exp(-turnover * distances)


def test_drift_is_found_where_there_is_some_and_seldom_elsewhere():
    rng = np.random.default_rng(0)
    assert all(drifts(stretches(rng, 0.1), documents=50) for _ in range(20))
    false_alarms = [drifts(stretches(rng, 0), documents=50) for _ in range(200)]
    rate = stats.t.sf(2.5, 105 - 17)
    assert np.mean(false_alarms) < rate + SIGMAS * np.sqrt(rate / 200)


def test_few_texts_or_identical_ones_show_no_drift():
    rng = np.random.default_rng(0)
    assert not drifts(stretches(rng, 0.1), documents=15)
    assert not drifts(np.ones((16, 30), bool), documents=50)


def test_the_texts_are_counted_over_files_and_rows(write):
    rows = "".join(json.dumps({"text": invented_text(200, seed)}) + "\n" for seed in range(5))
    table = write("posts.jsonl", rows)
    letter = write("letter.txt", invented_text(400))
    assert wb.growth(letter).documents == 1
    assert wb.growth(table).documents == 5
    assert wb.growth([table, letter]).documents == 6
    assert wb.growth(wb.count(letter)).documents is None


def test_the_report_says_what_the_source_was_taken_for(news):
    texts = news[:20]
    collection = wb.growth(text=texts)
    pasted = wb.growth(text="\n\n".join(texts))
    assert "a collection of 20 texts" in said(collection)
    assert "taken as one text" not in said(collection)
    assert "taken as one text" in said(pasted)
    assert "a collection of" not in said(pasted)
    assert wb.growth(text="\n\n".join(texts), documents=20).forecasts == collection.forecasts
    assert wb.growth(text=texts, documents=1).forecasts == pasted.forecasts


def test_counts_allow_for_a_collection_unless_they_are_of_one_text(news):
    counts = wb.count(text=news[:20])
    unknown, one, many = (wb.growth(counts, documents=count) for count in (None, 1, 20))
    assert "allows for both" in said(unknown)
    assert "allows for both" not in said(one)
    assert unknown.forecasts[0].types == one.forecasts[0].types < many.forecasts[0].types
    assert unknown.forecasts[0].interval[1] > one.forecasts[0].interval[1]


def test_only_words_come_in_documents():
    with pytest.raises(wb.WordfreqError, match="is for texts and their words"):
        wb.growth([1] * 30 + [50] * 5, items="species", documents=3)
