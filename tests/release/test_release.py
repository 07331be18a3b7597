"""What was released keeps working: flags, names, JSON keys, numbers and stored files."""

import json
import re
import shutil
from pathlib import Path

import pytest

import wordfreq_bayes as wb
from tests.release import record
from wordfreq_bayes.options import flag_of

FIRST, SECOND = RELEASES = ("a640a3a", "4f38c9f")
HERE = Path(__file__).parent
READING_KEYWORDS = {
    "tokenizer": "words",
    "keep_case": True,
    "stopwords": ["e"],
    "stem": "english",
    "encoding": "utf-8",
    "format": "text",
    "start": "e",
    "end": "e",
    "lines": (2, None),
    "keep_boilerplate": True,
    "items": "words",
    "jobs": 1,
    "offline": True,
    "corpora": "kept",
    "mirror": "http://127.0.0.1:9",
    "count_column": "k",
    "word_column": "none",
    "sheet": "one",
    "decimal": "point",
}
# Prose may be reworded, and these say where a result was made.
FREE_TO_CHANGE = {"version", "versions", "verdict", "findings", "warnings", "reason"}
# Results of the first release that were wrong: thinning favoured the longer text, and the
# stability test took the model's error for that of a text. The bundled novels had no stability
# at all. And the lines of a page's text are now those of a browser's parser.
CORRECTED = re.compile(
    r"\$\.stability(\.p_value)? |.*\.equal_(mean|lower|upper|tokens) "
    r"|\$\.(differences|texts)\[\d+\]\.(mean|interval|mle|types|subsamples)"
    r"|\$\.source\.(read_as was .HTML|lines\[0\]\[\d\] was (4|45),)"
)
# Of both releases: texts were weighted by their own errors, and a high MTLD was not given.
CORRECTED_SINCE = re.compile(
    r"\$\.(groups|group_differences|effects)\[\d+\]\.(mean|interval|sd)|\$\.spread\."
    r"|\$\.rows\[\d+\]\.mtld was None"
)
# A regression's rival ends its search on a ridge in these data, at a place that depends on the
# processor. The release itself gives other figures on another one.
UNSTEADY = re.compile(r"\$\.rivals\[\d+\]\.(coefficients|shape|gain|loglik|aic)\S* was -?\d")
# The second release's forecasts for running text were calibrated on novels alone.
RECALIBRATED_CALL = "growth elm.txt --at 9000 --next 3000"
RECALIBRATED = re.compile(
    r"\$\.((forecasts\[0\]|next|backtest)\.(types|new|interval\[[01]\])|unseen_share) was "
)
# These defaults now follow from the model. The recorded calls show that Yule–Simon's are the same.
DEFAULT_BY_MODEL = {("regress", "--prior"), ("regress", "--min-count")}
pytestmark = pytest.mark.usefixtures("unrendered")
every_release = pytest.mark.parametrize("release", RELEASES)


def released(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text())


def has_the_same_chance(release):
    return record.chance() == pytest.approx(released(release, "chance")["draws"])


def was_corrected(release, departure):
    if "gone" in departure:
        return False
    return CORRECTED_SINCE.match(departure) or (release == FIRST and CORRECTED.match(departure))


def departures(old, new, same_values, path="$"):
    """Where ``new`` lacks a key of ``old``, or has another type or value there."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                same = same_values and key not in FREE_TO_CHANGE
                yield from departures(value, new[key], same, f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif type(old) is not type(new):
        yield f"{path} was {old!r}, is {new!r}"
    elif isinstance(old, list):
        if same_values and len(old) != len(new):
            yield f"{path} had {len(old)} entries, has {len(new)}"
        for at, pair in enumerate(zip(old, new, strict=False)):
            yield from departures(*pair, same_values, f"{path}[{at}]")
    # The slack is for searches that stop a step sooner or later on another processor.
    elif same_values and new != (pytest.approx(old, rel=1e-4) if type(old) is float else old):
        yield f"{path} was {old!r}, is {new!r}"


def test_a_departure_is_noticed():
    old = {"a": [1.0, 2], "b": {"c": "x"}, "verdict": "fits"}
    assert not list(departures(old, old | {"d": 1, "verdict": "it fits"}, True))
    for change in ({"a": [1.001, 2]}, {"a": [1.0, 2.0]}, {"a": [1.0]}, {"b": {}}, {"verdict": 0}):
        assert list(departures(old, old | change, True))


def type_of(flag, described):
    """It is all one whether click or the option checks a range, or parts FIRST-LAST."""
    return "String" if flag == "--lines" else described["type"].removesuffix("Range")


@every_release
def test_every_flag_is_still_taken(release):
    today = record.commands()
    for command, flags in released(release, "commands").items():
        for flag, old in flags.items():
            new = today[command][flag]
            assert type_of(flag, new) == type_of(flag, old), (command, flag)
            if flag == "--no-checks":  # it is the off side of a switch that is on by default
                assert new["default"] is True
            elif (command, flag) not in DEFAULT_BY_MODEL:
                assert new["default"] == old["default"], (command, flag)
            assert set(old["choices"]) <= set(new["choices"]), (command, flag)
            assert new["required"] <= old["required"] and new["many"] >= old["many"], flag
        added = [new for flag, new in today[command].items() if flag not in flags]
        assert not any(new["required"] for new in added), command


def test_every_name_attribute_and_parameter_is_still_there():
    record.write_inputs()
    today = record.library()
    surfaces = [released(release, "library") for release in RELEASES]
    for name, old in (entry for surface in surfaces for entry in surface.items()):
        assert name in today
        new = {parameter: (at, *rest) for at, (parameter, *rest) in enumerate(today[name] or ())}
        for at, (parameter, kind, default) in enumerate(old or ()):
            if not kind.startswith("VAR_"):
                new_place, new_kind, new_default = new.pop(parameter)
                assert kind == "KEYWORD_ONLY" or (new_place, new_kind) == (at, kind), name
                if (name, flag_of(parameter)) not in DEFAULT_BY_MODEL:
                    assert default in ("required", new_default), (name, parameter)
        assert all(d != "required" or k.startswith("VAR_") for _, k, d in new.values()), name
    assert issubclass(wb.WordfreqError, Exception)
    assert all(isinstance(getattr(wb, name), type) for name in record.RESULTS)


@pytest.mark.parametrize("keyword", READING_KEYWORDS)
@pytest.mark.filterwarnings("ignore:The .* phrase occurs", "ignore:`sheet` does not apply")
def test_every_reading_keyword_is_still_taken(keyword):
    record.write_inputs()
    given = {keyword: READING_KEYWORDS[keyword]}
    if keyword in ("count_column", "word_column", "sheet", "decimal"):
        given = {"count_column": "k", "word_column": "none"} | given
        assert wb.check_fit("rows.csv", **given).ks > 0
    else:
        assert len(wb.count("elm.txt", **given)) > 500


@pytest.mark.parametrize("call", record.CALLS)
def test_a_call_gives_the_same_keys_numbers_and_files(call):
    record.write_inputs()
    new = record.run(call)
    for release in RELEASES:
        old = released(release, "calls").get(call)
        if old:
            assert new["code"] == old["code"] and set(old["files"]) <= set(new["files"])
            found = departures(old["json"], new["json"], has_the_same_chance(release))
            if call.startswith("regress"):
                found = [each for each in found if not UNSTEADY.match(each)]
            if call == RECALIBRATED_CALL:
                found = (each for each in found if not RECALIBRATED.match(each))
            assert not [each for each in found if not was_corrected(release, each)]
    if not has_the_same_chance(SECOND):
        pytest.skip("the keys hold, but this NumPy draws other random numbers than the record's")


@every_release
def test_every_recorded_call_is_made(release):
    assert set(released(release, "calls")) <= set(record.CALLS)


def test_thinning_gives_the_numbers_that_were_once_the_default():
    record.write_inputs()
    call = "compare elm.txt trees/ash.txt --tokens 2000"
    old, new = released(FIRST, "calls")[call], record.run(f"{call} --method thinning")
    assert not list(departures(old["json"], new["json"], has_the_same_chance(FIRST)))


@every_release
def test_a_stored_report_reads_back_and_can_be_replaced(wordfreq, release):
    folder = shutil.copytree(HERE / release / "report", Path("report"))
    stored = json.loads((folder / "result.json").read_text())
    for file in ("counts.csv", "spectrum.spc"):
        again = wb.analyze(folder / file, checks=False, iterations=600, burn_in=100)
        assert (again.types, again.tokens) == (stored["types"], stored["tokens"])
        assert again.exact.mean == pytest.approx(stored["exact"]["mean"], rel=1e-12)
    record.write_inputs()
    assert wordfreq("analyze", "elm.txt", "--out", folder, *record.SHORT.split()).code == 0
    assert json.loads((folder / "result.json").read_text())["tokens"] == 6000


@pytest.mark.parametrize(
    ("release", "method", "reused", "version"),
    [
        (FIRST, 1, 2, "0.1.0"),
        (FIRST, 2, 0, wb.__version__),
        (SECOND, 2, 2, "0.2.0"),
        (SECOND, 4, 0, wb.__version__),
    ],
)
def test_a_stored_batch_resumes_unless_its_method_has_changed(
    wordfreq, monkeypatch, release, method, reused, version
):
    monkeypatch.setattr("wordfreq_bayes.features.common.many.state.METHOD", method)
    folder = shutil.copytree(HERE / release / "batch", Path("batch"))
    stored = json.loads((folder / "result.json").read_text())
    ran = wordfreq(
        "batch", "moby-dick", "don-quixote", "--no-pages", "--out", folder, "--json", "--jobs", 1
    )
    assert (ran.code, ran.json["reused"]) == (0, reused)
    assert {row["version"] for row in ran.json["rows"]} == {version}
    found = departures(stored["rows"], ran.json["rows"], True)
    assert all(was_corrected(release, each) for each in found)


@every_release
def test_a_cached_book_opens_offline(release):
    corpora = shutil.copytree(HERE / release / "corpora", Path("corpora"))
    words = record.invented_text(300, 4).split()
    assert dict(wb.count("pg:7", corpora=corpora)) == {word: words.count(word) for word in words}
