import os
import signal
import subprocess
import time

import pytest

from tests.support import COMMAND, SHORT_RUN, SIGMAS, invented_text, scipy_sample

pytestmark = pytest.mark.usefixtures("unrendered")
SUMMARY = {"mean", "median", "sd", "interval"}


def test_the_json_of_an_analysis(wordfreq, tmp_path):
    printed = wordfreq("analyze", "ulysses", "--json", "--no-report")
    found = printed.json
    assert (printed.code, found["format"], found["types"], found["tokens"]) == (
        0,
        1,
        29_736,
        264_567,
    )
    assert (found["source"]["name"], found["source"]["origin"]) == ("ulysses", "bundled-counts")
    assert found["gibbs"].keys() >= SUMMARY | {"mcse", "ess", "rhat", "geweke"}
    assert found["exact"].keys() >= SUMMARY
    assert found["mle"].keys() >= {"rho", "se", "iterations"}
    assert found["fit"].keys() >= {"ks", "p_value"}
    assert [m["name"] for m in found["models"]] == [
        "yule-simon",
        "zeta",
        "zipf-mandelbrot",
        "waring",
        "lognormal",
    ]
    assert len(found["gibbs"]["geweke"]) == 3
    assert printed.err == f"Warning: {found['warnings'][0]}\n"
    assert list(tmp_path.iterdir()) == []


def test_no_checks_and_no_mle(wordfreq, write):
    printed = wordfreq(
        "analyze",
        write("ones.txt", "elm ash oak"),
        "--no-checks",
        "--json",
        "--chains",
        1,
        "--sampler",
        "literal",
    )
    assert not printed.json.keys() & {"fit", "models"}
    assert printed.json["mle"]["rho"] is None
    assert "none exists" in wordfreq("analyze", "ones.txt", "--no-report").out


@pytest.mark.parametrize(
    ("arguments", "code", "phrase"),
    [
        ("analyze ulyses", 1, "Did you mean 'ulysses'?"),
        ("analyze emtpy.txt", 1, "Did you mean 'empty.txt'?"),
        ("analyze 2701", 1, "pg:2701"),
        ("analyze empty.txt", 1, "empty.txt is empty"),
        ("analyze text.txt --out empty.txt/report", 1, "Cannot write to"),
        ("analyze text.txt --burn-in 20000", 2, "Lower --burn-in or raise --iterations"),
        ("analyze text.txt --iterations 10000000000", 2, "--iterations must be"),
        ("analyze text.txt --prior-rate nan", 2, "--prior-rate must be"),
        ("analyze text.txt --min-count 9", 1, "Lower --min-count"),
        ("analyze text.txt --stem klingon", 2, "--stem cannot be"),
        ("analyze text.txt --stopwords none.txt", 1, "Cannot read none.txt"),
        ("analyze text.txt --lines 9", 2, "FIRST-LAST"),
        ("analyze text.txt --chians 2", 2, "--chains"),
        ("analyze", 2, "SOURCE"),
        ("analyse ulysses", 2, "analyze"),
        ("compare text.txt", 2, "two or more texts"),
        ("compare text.txt text.txt --tokens 9", 1, "only 3 tokens"),
        ("regress text.txt --formula count~size", 1, "word, count, length"),
        ("simulate --rho -1 -n 5", 2, "--rho must be"),
        ("simulate --rho 0.001 -n 500", 2, "Raise --rho"),
        ("search", 2, "words to search for"),
        ("search whale", 1, "offline"),
        ("batch nothing*", 1, "no files"),
        ("batch pg:9-3", 2, "not a range"),
        ("batch pg:1-9999999", 2, "1,000,000 sources"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(
    wordfreq, write, tmp_path, arguments, code, phrase
):
    write("empty.txt", ""), write("text.txt", "elm ash elm")
    assert wordfreq(*arguments.split()).failed_with(code, phrase)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.txt", "text.txt"]


def test_a_report_does_not_overwrite_its_own_input(wordfreq, write):
    path = write("counts.csv", "word;count\nelm;2\nash;1\n")
    assert wordfreq("analyze", path, "--out", ".", *SHORT_RUN).failed_with(
        1, "counts.csv was not written"
    )
    assert path.read_text().startswith("word;count")


def test_a_report_inside_a_folder_is_not_counted_with_it(wordfreq, write):
    write("a.txt", "elm ash elm")
    first, second = (wordfreq("analyze", ".", "--json", *SHORT_RUN).json for _ in range(2))
    assert first["tokens"] == second["tokens"] == 3


def test_count(wordfreq, write):
    path = write("text.txt", "Elm, oak; ash elm.")
    printed = wordfreq("count", path)
    assert printed.out == "word,count\nelm,2\nash,1\noak,1\n"
    assert "Read as plain text" in printed.err
    assert wordfreq("count", path, "--to", "spc").out == "m\tVm\n1\t2\n2\t1\n"
    assert wordfreq("count", path, "--json").json["counts"] == {"elm": 2, "ash": 1, "oak": 1}


@pytest.mark.parametrize("rho", [0.05, 2])
def test_simulated_counts_give_back_their_rho(wordfreq, write, rho):
    printed = wordfreq("simulate", "--rho", rho, "-n", 2000)
    assert printed.out == wordfreq("simulate", "--rho", rho, "-n", 2000).out
    assert printed.out != wordfreq("simulate", "--rho", rho, "-n", 2000, "--seed", 1).out
    found = wordfreq(
        "analyze", write("k.txt", printed.out), "--json", "--no-report", "--no-checks", *SHORT_RUN
    ).json
    assert found["types"] == 2000
    assert found["exact"]["mean"] == pytest.approx(rho, abs=SIGMAS * found["exact"]["sd"])


def test_compare(wordfreq, write, tmp_path):
    printed = wordfreq(
        "compare",
        write("a.txt", invented_text(900)),
        write("b.txt", invented_text(5000, 1)),
        "--json",
    )
    assert printed.json["tokens"] == 900
    assert printed.json["texts"][0].keys() >= {"name", "mean", "interval"}
    assert printed.json["differences"][0].keys() == {"a", "b", "mean", "interval", "clear"}
    assert "partly rank them by length" in (tmp_path / "reports/compare/index.html").read_text(
        "utf-8"
    )


def test_regress_with_a_rival_and_predictions(wordfreq, write, tmp_path):
    rows = "".join(f"{k},{n / 200},{'ab'[n % 2]}\n" for n, k in enumerate(scipy_sample(1, 200, 0)))
    data, new = write("data.csv", f"k,x,g\n{rows}"), write("new.csv", "x\n0.5\n1\n")
    found = wordfreq(
        "regress",
        data,
        "--formula",
        "k ~ x",
        "--versus",
        "k ~ g",
        "--predict",
        new,
        "--at-least",
        7,
        "--json",
    ).json
    assert [c["name"] for c in found["coefficients"]] == ["Intercept", "x"]
    assert found["coefficients"][0].keys() >= SUMMARY | {"ess", "rhat", "mle", "se"}
    assert found.keys() >= {"loglik", "warnings", "comparison"}
    assert [row["x"] for row in found["predictions"] if 0 < row["p_at_least_7"] < 1] == [0.5, 1]
    written = {path.name for path in (tmp_path / "reports/data-regression").iterdir()}
    assert written >= {
        "index.html",
        "coefficient-2.png",
        "effect-1-x.png",
        "predictive-check.png",
        "predictions.csv",
    }


@pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")
def test_ctrl_c_ends_in_one_line_with_nothing_written(tmp_path):
    os.mkfifo("pipe")
    arguments = ["analyze", "pipe", "--sampler", "literal", "--iterations", "5000000"]
    command = subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.PIPE, text=True)
    (tmp_path / "pipe").write_text(invented_text(5000))  # returns once the command is reading
    time.sleep(3)
    command.send_signal(signal.SIGINT)
    assert command.communicate(timeout=60)[1] == "Interrupted. No file was left half written.\n"
    assert (command.returncode, [path.name for path in tmp_path.iterdir()]) == (130, ["pipe"])


def test_an_ascii_locale_and_a_reader_that_stops_early(write):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": ascii_only}
    with subprocess.Popen(
        [*COMMAND, "count", write("a.txt", "é " * 99_999 + invented_text(99_999))], **pipes
    ) as command:
        assert command.stdout.read(15).decode() == "word,count\né,9"
        command.stdout.close()
        assert b"Error" not in command.stderr.read()
