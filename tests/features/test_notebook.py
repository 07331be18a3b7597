"""The library as a notebook user meets it."""

import copy
import doctest
import inspect
import pickle
import pydoc
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import wordfreq_bayes as wb
from tests.support import invented_text, scipy_sample
from wordfreq_bayes.features.analyze.options import AnalyzeOptions
from wordfreq_bayes.features.common.library import declared_by, in_keywords
from wordfreq_bayes.features.regress.options import RegressOptions
from wordfreq_bayes.options import options_of
from wordfreq_bayes.sources.options import ReadOptions

SHORT = {"iterations": 300, "burn_in": 50}
TEXT = invented_text(4000)
ROWS = {"k": scipy_sample(1, 50, 0), "x": np.linspace(0, 1, 50)}
CHECKS = [wb.check_fit, wb.fit_rivals, wb.scan_tail, wb.measure_stability]
READERS = [wb.analyze, wb.batch, wb.compare, wb.count, wb.growth, wb.regress, *CHECKS]
READERS += [wb.keywords, wb.find]
DOCUMENTED = [
    *(getattr(wb, name) for name in wb.__all__),
    wb.Analysis.plot,
    wb.Regression.predict,
    wb.Regression.compare,
]


def test_a_string_tokens_and_paths_give_what_a_file_gives(write):
    lines = TEXT.splitlines(keepends=True)
    halves = ["".join(lines[:100]), "".join(lines[100:])]
    paths = [write(f"{at}.txt", half) for at, half in enumerate(halves)]
    expected = wb.analyze(write("whole/text.txt", TEXT), **SHORT).to_dict()
    for given in (
        {"text": TEXT},
        {"text": pd.Series(halves)},
        {"tokens": TEXT.split()},
        {"tokens": iter(TEXT.split())},
        {"data": paths},
        {"data": map(str, paths)},
    ):
        assert wb.analyze(**given, **SHORT).to_dict() | {"source": 0} == expected | {"source": 0}


@pytest.mark.parametrize("check", CHECKS)
def test_the_checks_take_a_string_or_tokens(check, write):
    expected = repr(check(write("text.txt", TEXT)))
    assert repr(check(text=TEXT)) == repr(check(tokens=TEXT.split())) == expected != "None"


def test_a_string_is_prose_and_tokens_stay_as_they_are():
    assert wb.count(text="word,count\nElm,2\n") == {"word": 1, "count": 1, "elm": 1}
    assert wb.count(text="<p>Elm</p>", format="html") == {"elm": 1}
    assert wb.count(text="ulysses") == {"ulysses": 1}
    tokens = ["New York", "The", "the", "3.5"]
    assert wb.count(tokens=tokens) == Counter(tokens)
    assert wb.count(tokens=["The", "elms", "elm"], stopwords=["the"], stem="english") == {"elm": 2}
    with pytest.warns(UserWarning, match="left out 2 tokens"):
        assert wb.count(tokens=["elm", "", " "]) == {"elm": 1}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "exactly one of"),
        ({"data": "ulysses", "text": "elm"}, "exactly one of"),
        ({"data": "the elm and the ash"}, "as text="),
        ({"tokens": "elm ash"}, "list of strings, not a str"),
        ({"tokens": [["elm"], ["ash"]]}, "at 0 it has"),
        ({"tokens": Counter(elm=2)}, "not a Counter"),
        ({"tokens": []}, "no words"),
        ({"text": ["elm", float("nan")]}, "at 1 it has 'nan'"),
        ({"text": Path("a.txt")}, "not a .*Path"),
        ({"text": ""}, "is empty"),
    ],
)
def test_a_wrong_source_is_explained(given, message):
    with pytest.raises(wb.WordfreqError, match=message):
        wb.analyze(**given)


def test_word_counts_add_up():
    a, b = wb.count(text="elm ash elm"), wb.count(text="ash oak ash")
    assert isinstance(a + b, wb.WordCounts)
    assert list((a + b).items()) == [("ash", 3), ("elm", 2), ("oak", 1)]
    assert sum([a, b]) == Counter(dict(a)) + b == a + dict(b) == a + b
    assert a == {"elm": 2, "ash": 1}
    with pytest.raises(TypeError):
        a + 1
    with pytest.raises(wb.WordfreqError, match="count of 'elm'"):
        a + {"elm": -1}


def test_a_spectrum_cannot_be_changed():
    spectrum = wb.Spectrum([1, 2], [5, 1])
    for each in (spectrum, copy.deepcopy(spectrum), pickle.loads(pickle.dumps(spectrum))):
        assert each == spectrum
        for array in (each.counts, each.sizes):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 9


def test_every_result_draws_shows_itself_pickles_and_makes_a_report():
    results = {
        "growth": wb.growth(text=TEXT),
        "rank-frequency": wb.analyze(text=TEXT, **SHORT),
        "intervals": wb.compare([ROWS["k"], ROWS["k"]]),
        "effect-1-x": wb.regress(ROWS, "k ~ x", versus="k ~ 1", predict={"x": [0.5]}, **SHORT),
    }
    for first, result in (*results.items(), ("intervals", wb.batch(["moby-dick"]))):
        figure, folder = result.plot(), wb.write_report(result, type(result).__name__).parent
        assert isinstance(figure, Figure) and figure.axes[0].has_data()
        assert figure._repr_png_()[0] == (folder / f"{first}.png").read_bytes()
        assert all(result.plot(path.stem).axes for path in folder.glob("*.png"))
        assert ("<p " if isinstance(result, wb.Analysis) else "<table>") in result._repr_html_()
        assert len(result.to_frame())
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
        with pytest.raises(wb.WordfreqError, match=f"Choose from {first}"):
            result.plot("no such figure")
    assert Path("Regression/predictions.csv").is_file()
    assert "predicts left-out rows" in Path("Regression/index.html").read_text("utf-8")


@pytest.mark.usefixtures("unrendered")
def test_a_batch_writes_only_when_told_where_and_then_resumes(write, wordfreq, tmp_path):
    paths = [write(f"texts/{seed}.txt", invented_text(500, seed)) for seed in range(3)]
    assert wb.batch(paths).ok == 3
    assert [path.name for path in tmp_path.iterdir()] == ["texts"]
    first, again = wb.batch("texts", out="out", seed=5), wb.batch("texts/*.txt", out="out", seed=5)
    assert (first.reused, again.reused, again.rows) == (0, 3, first.rows)
    assert first.to_dict() == wordfreq("batch", "texts", "--seed", 5, "--json", "--jobs", 1).json
    assert first.to_dict()["settings"]["seed"] == 5
    with pytest.raises(wb.WordfreqError, match="list of sources is empty"):
        wb.batch(tmp_path.glob("*.nothing"))


def test_columns_go_by_number_too(write):
    table = write("years.csv", "word,early,late\nelm,5,7\nash,9,2\n")
    assert wb.count(table, count_column=3, word_column=np.int64(1)) == {"elm": 7, "ash": 2}
    with pytest.raises(wb.WordfreqError, match="a number from 1 to 3"):
        wb.count(table, count_column=0)


@pytest.mark.parametrize(
    "lines", [(1,), (1, 2, 3), 5, "1-5", range(1, 9), (0, 5), (5, 2), ("a", 2)]
)
def test_lines_must_be_a_pair(lines):
    with pytest.raises(wb.WordfreqError, match="`lines` must be"):
        wb.count(text="elm", lines=lines)


@pytest.mark.parametrize("function", READERS)
@pytest.mark.parametrize("wrong", [object(), [[1.5]], -2.5], ids=["object", "list", "float"])
def test_a_keyword_of_the_wrong_type_gives_our_error_without_a_flag(function, wrong):
    sources = {wb.batch: ["ulysses"], wb.compare: [[[1, 2], [1, 3]]], wb.regress: [ROWS, "k ~ x"]}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.KEYWORD_ONLY and (name, wrong) != ("predict", [[1.5]]):
            with pytest.raises(wb.WordfreqError) as raised:
                function(*sources.get(function, ["ulysses"]), **{name: wrong})
            assert "--" not in str(raised.value), name


@pytest.mark.parametrize(
    ("for_the_shell", "for_python"),
    [
        ("Lower --burn-in or raise --iterations.", "Lower `burn_in` or raise `iterations`."),
        ("Use --min-count 25.", "Use min_count=25."),
        (
            "As in --prior-sd 1e+06, or say --format text.",
            "As in prior_sd=1e+06, or say format='text'.",
        ),
        ("Say --word-column 'a b' to sum.", "Say word_column='a b' to sum."),
        ("Name it with --format if it is prose.", "Name it with `format` if it is prose."),
        ("Leave out --quantile.", "Leave out `quantiles`."),
        ("The user's file a--b or --c.txt lacks 'x --end y'.", None),
    ],
)
def test_flags_become_keywords_and_the_users_text_stays(for_the_shell, for_python):
    options = declared_by(AnalyzeOptions, RegressOptions, ReadOptions)
    assert in_keywords(for_the_shell, options) == (for_python or for_the_shell)


def test_a_report_that_cannot_be_written_names_the_librarys_parameter(write):
    result = wb.growth(text=TEXT)
    with pytest.raises(wb.WordfreqError, match="another folder with `folder`"):
        wb.write_report(result, write("file", "elm") / "below")


def test_an_error_names_the_keyword_in_python_and_the_flag_in_the_shell(wordfreq):
    with pytest.raises(wb.WordfreqError, match="Lower `min_count`") as raised:
        wb.analyze("ulysses", min_count=10**6)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    assert wordfreq("analyze", "ulysses", "--min-count", 10**6).failed_with(1, "Lower --min-count")
    assert "text=" not in wordfreq("analyze", "nothing").err
    assert "--min-count" in wb.batch("ulysses", min_count=10**6).rows[0]["reason"]
    assert "min_count=2" in repr(wb.analyze([2, 2, 3, 9], **SHORT))


@pytest.mark.parametrize("function", READERS)
def test_help_lists_and_explains_every_parameter(function):
    reading = {declared.keyword for declared in options_of(ReadOptions)}
    parameters = inspect.signature(function).parameters
    assert reading <= set(parameters)
    assert all(parameter.annotation is not parameter.empty for parameter in parameters.values())
    explained = re.findall(r"(?m)^([a-z_, ]+)\n    \S", function.__doc__)
    assert set(", ".join(explained).split(", ")) >= set(parameters)
    assert "keep_case: bool = False" in pydoc.plain(pydoc.render_doc(function))


@pytest.mark.usefixtures("unrendered")
@pytest.mark.parametrize("documented", DOCUMENTED, ids=lambda each: each.__qualname__)
def test_each_public_docstring_has_an_example_that_runs(documented):
    docstring = inspect.getdoc(documented)
    assert re.search(r"(Parameters|Attributes)\n---", docstring)
    example = doctest.DocTestParser().get_doctest(docstring, {"wb": wb}, "example", None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


@pytest.mark.filterwarnings("error")
def test_strings_are_never_taken_for_files():
    texts = ["%PDF-1.4 elm", "", "PK\x03\x04 ash", "1 2 3 4 5 6 oak"]
    assert wb.count(text=texts) == {"pdf": 1, "elm": 1, "pk": 1, "ash": 1, "oak": 1}


def test_paths_come_in_any_list(write):
    paths = [str(write("a.txt", TEXT)), str(write("b.txt", "elm"))]
    for given in (pd.Series(paths), np.array(paths), dict(enumerate(paths)).values()):
        assert wb.count(given) == wb.count(paths)
    assert wb.regress(paths, "count ~ length", **SHORT).rows == len(wb.count(paths))
    with pytest.raises(wb.WordfreqError, match="as a list"):
        wb.batch({"a": paths[0]})
    with pytest.warns(UserWarning, match="named 2 times"):
        wb.count(["a.txt", Path("..", Path.cwd().name, "a.txt")])


def test_a_switch_goes_by_its_truth_unless_that_would_mislead(write):
    loose = {"keep_case": "yes", "offline": "", "encoding": False, "lines": range(1, 3)}
    assert wb.count(write("a.txt", "Elm\nelm\nash"), **loose) == {"Elm": 1, "elm": 1}
    with pytest.raises(wb.WordfreqError, match="True or False"):
        wb.count("a.txt", keep_case="no")


def test_no_seed_is_not_taken_for_the_usual_one():
    with pytest.raises(wb.WordfreqError, match="`seed` must be a whole number"):
        wb.growth(text=TEXT, seed=None)


def test_a_batch_written_elsewhere_has_no_dead_links(write):
    result = wb.batch(write("a.txt", TEXT), out="first", pages=True, checks=False, **SHORT)
    assert "a/index.html" in Path("first/index.html").read_text("utf-8")
    assert "a/index.html" not in wb.write_report(result, "second").read_text("utf-8")
