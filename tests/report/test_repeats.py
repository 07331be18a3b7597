"""A repeated warning is said once, and different warnings are never taken for one."""

import pytest

from wordfreq_bayes.report.repeats import MOST_LINES, said_once

LETTERS = str.maketrans("0123456789", "aebidokulm")


@pytest.mark.parametrize(
    ("template", "names"),
    [
        ("{}: only {n} tokens were read.", ["row 1", "row 2", "row 3", "row 4"]),
        ("{}: only {n} tokens were read.", ["oak", "The Old Elm", "ash 2", "Yew"]),
        ("{} has {n} tokens, too few to tell.", ["7", "8", "9", "10"]),
        ("Many lines of {} end in a hyphen.", ["a.txt", "b.txt", "my c.txt", "d.txt"]),
        ("Much of {} is markup, as in 'a {n} b', and was counted.", ["a", "b", "c", "d"]),
        ("{} failed: the file is empty.", ["Moby Dick", "Ulysses", "War and Peace", "Emma"]),
    ],
)
def test_one_line_names_a_few_texts_and_counts_the_rest(template, names):
    every_name = [*names, *(f"{names[-1]}{number}" for number in range(100, 3096))]
    warnings = [template.format(name, n=f"{n * 7:,}") for n, name in enumerate(every_name)]
    others = ", ".join(names[1:])
    assert said_once(warnings) == [
        f"{warnings[0]} There are similar warnings for {others} and 2,996 more."
    ]


def test_a_figure_is_not_taken_for_a_name():
    warnings = [f"Left out {rows} empty rows." for rows in (3, 5, 8)]
    assert said_once(warnings) == ["Left out 3 empty rows. The JSON has 2 more like this."]


def test_each_kind_keeps_its_line_and_its_order():
    faults = ["is too short", "is too long"]
    warnings = [f"{name} {fault} to be fitted." for name in "abc" for fault in faults]
    assert said_once(["The prior pulls.", *warnings, "The prior pulls."]) == [
        "The prior pulls.",
        "a is too short to be fitted. There are similar warnings for b and c.",
        "a is too long to be fitted. There are similar warnings for b and c.",
    ]


@pytest.mark.parametrize(
    "warnings",
    [
        ["a is empty, and was left out.", "b is empty, and was left out."],
        ["a: empty, and left out.", "b: garbled, and left out.", "c: binary, and left out."],
    ],
)
def test_a_pair_and_different_warnings_stay_whole(warnings):
    assert said_once(warnings) == warnings


def test_the_list_is_capped_and_the_rest_are_counted():
    warnings = [f"It is {str(number).translate(LETTERS)}." for number in range(1000)]
    rest = f"The JSON has {1000 - MOST_LINES} more."
    assert said_once(warnings) == [*warnings[:MOST_LINES], rest]


@pytest.mark.usefixtures("unrendered")
def test_the_terminal_and_the_page_say_it_once_and_the_json_keeps_all(wordfreq, tmp_path):
    ran = wordfreq("batch", "--json", "--jobs", 1)
    page = (tmp_path / "reports/batch/index.html").read_text("utf-8")
    assert ran.err.count("bundled") == 1
    assert page.count('<p class="warning">') == 1
    assert [len(row["warnings"]) for row in ran.json["rows"]] == [1] * 5
