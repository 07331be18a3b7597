"""What a comparison or a batch concludes, where it must be said and where it must not."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import wordfreq_bayes as wb
from tests.features.compare.samples import compared, corpus, prose, said
from tests.support import invented_text, scipy_sample
from wordfreq_bayes.features.compare.answers import is_clear
from wordfreq_bayes.features.compare.findings import with_groups
from wordfreq_bayes.features.compare.groups import are_different
from wordfreq_bayes.features.compare.question import Question
from wordfreq_bayes.sources.choice.metadata import Metadata


@pytest.mark.parametrize(
    ("interval", "clear"),
    [((0.1, 0.3), True), ((-0.3, -0.1), True), ((-0.1, 0.3), False), ((0, 1), False)],
)
def test_a_difference_is_clear_when_its_interval_leaves_out_zero(interval, clear):
    assert (is_clear(interval, True), is_clear(interval, False)) == (clear, None)


@pytest.mark.parametrize(("p_value", "differ"), [(0.04, True), (0.06, False), (0.2, False)])
def test_groups_differ_at_the_five_percent_level(p_value, differ):
    # With the means at -d, 0 and d, the distance from "all are equal" is 2 d² on χ² with 2 df.
    gap = np.sqrt(stats.chi2.isf(p_value, 2) / 2)
    means = np.random.default_rng(0).normal([-gap, 0, gap], size=(40_000, 3))
    assert are_different(means) is differ


def test_two_groups_differ_when_their_gap_is_about_two_standard_deviations():
    frame = corpus([1.3] * 24, label=[*"ab"] * 12)
    result = compared(frame, by="label")
    question = Question.of("label", None)
    design = question.design({text.name: text.metadata for text in result.texts}, Metadata("", {}))
    _, effect = result.effects
    for deviations, differ in ((1.6, False), (2.5, True)):
        shift = {"a": 0, "b": deviations * effect.sd - effect.mean}
        texts = [
            replace(
                text, measures=text.measures | {"rho": text.mean + shift[text.metadata["label"]]}
            )
            for text in result.texts
        ]
        moved = with_groups(replace(result, texts=texts), question, design, can_tell=True)
        assert moved.groups_differ is differ


def test_a_comparison_names_the_highest_and_the_lowest():
    result = wb.compare(["moby-dick", "ulysses", "don-quixote"])
    assert "highest in Ulysses (" in said(result) and "lowest in Don Quixote (" in said(result)
    assert "Of the 3 pairs, 3 differ clearly" in said(result)
    assert repr(result).count(" yes\n") == 3
    assert [pair.mean > 0 for pair in result.differences] == [False, True, True]


@pytest.mark.parametrize("names", [["ulysses", "don-quixote"], ["don-quixote", "ulysses"]])
def test_of_two_texts_the_higher_is_named_first(names):
    assert "clearly higher in Ulysses (" in said(wb.compare(names, tokens=20_000))


def test_a_text_does_not_differ_from_itself():
    result = wb.compare({"a": "moby-dick", "b": "moby-dick"})
    assert "there is no clear difference" in said(result) and "clearly" not in said(result)
    assert (result.method, result.differences[0].clear) == ("windows", False)


def test_lists_of_very_different_length_are_never_called_different():
    whale, tolstoy, hugo = map(wb.count, ["moby-dick", "war-and-peace", "les-miserables"])
    unequal, alike = wb.compare([whale, tolstoy]), wb.compare([hugo, tolstoy])
    assert (unequal.method, unequal.to_dict()["differences"][0]["clear"]) == ("thinning", None)
    assert "cannot tell" in said(unequal) and "clearly" not in said(unequal)
    assert "clearly higher" in said(alike) and "cannot tell" not in said(alike)
    assert all("favours the longer list" in said(result) for result in (unequal, alike))
    assert "favours" not in said(wb.compare(["moby-dick", "ulysses"]))
    assert wb.compare(["moby-dick", "war-and-peace"], method="whole").differences[0].clear is None


def test_other_counts_are_compared_whole_and_in_other_words(write):
    samples = {"physics": (2, 5000), "law": (2, 300), "art": (0.8, 1000)}
    paths = [
        write(f"{name}.txt", "\n".join(map(str, scipy_sample(*sample, seed=1))))
        for name, sample in samples.items()
    ]
    result = wb.compare(paths, items="papers")
    assert (result.method, result.tokens) == ("whole", None)
    assert [pair.clear for pair in result.differences] == [False, True, True]
    assert all(t.interval[0] < samples[t.name][0] < t.interval[1] for t in result.texts)
    batch = wb.batch(paths, items="papers")
    assert batch.equal_tokens is None and "(art)" in said(batch)
    for printed in (said(result).lower(), said(batch).lower()):
        assert not any(word in printed for word in ("text", "token", "vocabulary", "word"))
    assert "Thinning is for words" in said(wb.compare(paths, tokens=300))
    assert "Thinning is for words" not in said(result)


def test_tiny_windows_cannot_tell():
    texts = corpus([1.1, 1.6])
    assert compared(texts, tokens=49).differences[0].clear is None
    assert "too short to tell" in said(compared(texts, tokens=49))
    assert compared(texts, tokens=500).differences[0].clear


def test_short_windows_of_bundled_counts_are_warned_of():
    novels = ["moby-dick", "ulysses"]
    assert "only to within 500 tokens" in said(wb.compare(novels, tokens=1000))
    assert "only to within" not in said(wb.compare(novels, tokens=5000))


def test_lengths_are_warned_of_only_when_they_differ_much():
    warning = "partly rank them by length"
    for task in (wb.compare, wb.batch):
        assert warning in said(task(["moby-dick", "war-and-peace"]))
        assert warning not in said(task(["les-miserables", "war-and-peace"]))


def test_a_batch_ranks_at_equal_length_or_not_at_all(write):
    rich, poor = (
        write("rich.txt", prose(60_000, 0, 1.25)),
        write("poor.txt", prose(15_000, 1, 1.26)),
    )
    result = wb.batch([rich, poor])
    assert result.rows[0]["equal_mean"] > result.rows[1]["equal_mean"]
    low, high = (f"{row['equal_mean']:.3f} ({row['name']})" for row in result.rows[::-1])
    assert f"At 15,000 tokens each, ρ runs from {low} to {high}" in said(result)
    for size in range(51):
        write(f"many/tale {size}.txt", invented_text(100 + 10 * size, size))
    assert "(tale" not in said(wb.batch("many")) and "use --tokens" in said(wb.batch("many"))
    at_length = wb.batch("many", tokens=110)
    assert "(tale" in said(at_length) and "tale 0 has no equal-length figure" in said(at_length)
    assert at_length.to_frame()["equal_mean"].count() == 50


def test_a_batch_names_its_failures():
    assert "failed" not in said(wb.batch(["ulysses"]))
    assert "Of 2 texts, 1 failed." in said(wb.batch(["ulysses", "missing.txt"]))
    assert "No text could be analysed." in said(wb.batch(["missing.txt"]))


def test_groups_are_said_to_differ_only_if_they_do():
    frame = corpus([1.2, 1.3, 1.4] * 6, genre=[*"abc"] * 6, shelf=[*"xy"] * 9, top=[*"ynn"] * 6)
    by_genre, by_shelf = compared(frame, by="genre"), compared(frame, by="shelf")
    assert "clearly differs by genre. It is highest in a (" in said(by_genre)
    assert "lowest in c (" in said(by_genre) and "still possible" not in said(by_genre)
    assert "no clear difference in ρ by shelf" in said(by_shelf)
    assert "still possible" in said(by_shelf) and "held equal" not in said(by_shelf)
    assert "clearly higher in y (" in said(compared(frame.drop(columns="genre"), by="top"))
    assert "held equal" in said(compared(frame, by="shelf", formula="~ shelf + genre"))


@pytest.mark.parametrize(
    ("step", "finding"),
    [(-0.015, "ρ clearly rises"), (0.015, "ρ clearly falls"), (0, "there is no clear trend in ρ")],
)
def test_a_numeric_column_gives_a_trend(step, finding):
    result = compared(corpus(1.3 + step * np.arange(12), year=1900 + np.arange(12)), by="year")
    assert f"{finding} with year." in said(result) and "From 1900 to 1911" in said(result)
    assert not result.groups and result.plot().axes[0].get_xlabel() == "year"


def test_many_texts_print_a_screenful():
    for count in (50, 70):
        result = compared(corpus([1.3] * count), tokens=500)
        assert len(repr(result).splitlines()) < 30
        assert len(result.differences) == (1225 if count == 50 else 0)


def test_no_clear_term_of_the_formula_goes_unsaid():
    genre, shelf = [*"aabb"] * 5, [*"xy"] * 10
    plain = corpus([1.2, 1.2, 1.4, 1.4] * 5, genre=genre, shelf=shelf)
    crossed = corpus([1.2, 1.4, 1.4, 1.2] * 5, genre=genre, shelf=shelf)
    assert "are clear: genre[T.b] (−" in said(compared(plain, formula="~ shelf + genre"))
    assert "are clear" not in said(compared(plain, formula="~ genre + shelf"))
    assert "its average says little" in said(compared(crossed, formula="~ shelf * genre"))
    assert "its average says little" not in said(compared(plain, formula="~ shelf * genre"))


def test_a_curve_is_not_judged_by_its_ends():
    age, formula = np.arange(20, 35), "~ age + I(age**2)"
    humped = said(compared(corpus(1.2 + 0.004 * (age - 27) ** 2, age=age), formula=formula))
    assert "clearly changes with age, along a curve that is highest near 2" in humped
    assert "no clear trend" in said(compared(corpus([1.3] * 15, age=age), formula=formula))
    assert "C( )" not in humped and "C( )" in said(
        compared(corpus([1.3] * 6, g=[1, 2] * 3), by="g")
    )


def test_a_lost_group_and_two_spellings_of_an_author_are_named():
    frame = corpus([1.3] * 6, region=["EU", "AS", "NA"] * 2, author=[*"pPqrst"])
    result = compared(frame, formula="~ region + (1 | author)", by="region")
    assert "whose region is NA" in said(result) and "'NA' stands for a gap" in said(result)
    assert "'p' and 'P'" in said(result)


def test_a_batch_says_why_it_is_not_table_3(write):
    assert "Table 3" in said(wb.batch(["ulysses"]))
    assert "Table 3" not in said(wb.batch(["ulysses"], tokenizer="paper"))
    assert "Table 3" not in said(wb.batch([write("elm.txt", invented_text(300))]))


def test_a_group_that_loses_most_of_its_texts_is_warned_of():
    lengths = [100] * 4 + [300] * 2 + [100] + [300] * 5
    texts = [prose(length, seed) for seed, length in enumerate(lengths)]
    frame = corpus([1.3] * 12, level=[*"aaaaaabbbbbb"]).assign(text=texts)
    (warning,) = compared(frame, by="level", tokens=200).warnings
    assert "4 of 6 in a and 1 of 6 in b" in warning and "lower --tokens" in warning
    assert not compared(frame[2:], by="level", tokens=200).warnings


def test_numbers_are_lost_as_groups_only_if_the_formula_makes_them_groups():
    frame = corpus([1.3] * 9, grade=[1, 2, 3] * 3)
    frame.loc[frame["grade"] == 3, "text"] = [prose(60, seed) for seed in range(3)]
    as_groups = compared(frame, formula="~ C(grade)", tokens=200)
    assert as_groups.warnings == ("No text is left whose grade is 3.",)
    assert not compared(frame, by="grade", tokens=200).warnings


@pytest.mark.parametrize("other", ["language", "first.language", "age group"])
def test_a_coefficient_belongs_to_its_columns_whatever_its_name_holds(other):
    columns = {other: ["en", "fr"] * 10, "age": [*"aabb"] * 5}
    result = compared(corpus([1.2, 1.4] * 10, **columns), by="age", formula=f"~ age + `{other}`")
    assert [effect.name for effect in result.other_effects] == [f"{other}[T.fr]"]
    assert not result.depends_on_others
    assert not compared(
        corpus([1.2, 1.4] * 10, **columns), by=other, formula=f"~ age + `{other}`"
    ).other_effects


def test_the_intervals_that_are_printed_are_the_ones_explained():
    frame = corpus([1.3] * 6, shelf=[*"xy"] * 3)
    of_texts = said(compared(frame))
    of_groups = said(compared(frame, by="shelf"))
    assert "how much the text varies" in of_texts and "texts differ from one" not in of_texts
    assert "how much the text varies" not in of_groups and "texts differ from one" in of_groups
    assert "The groups are " in of_groups and "groups run from" not in of_groups
