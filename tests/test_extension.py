"""A format and a model from outside the package: each is one file and one registration."""

import gzip
from pathlib import Path

import lxml.html
import numpy as np
import pytest
from scipy import stats

import wordfreq_bayes as wb
from tests.plugins.inflated import Inflated
from tests.plugins.ledger import LEDGER
from tests.support import SHORT_RUN, counts_of, invented_text
from wordfreq_bayes.sources.formats.format import Document, Format
from wordfreq_bayes.sources.formats.registry import FORMATS
from wordfreq_bayes.stats.models.registry import RIVALS

TOKENS = 3000


@pytest.fixture(autouse=True)
def registered():
    formats, rivals = list(FORMATS), list(RIVALS)
    FORMATS.insert(0, LEDGER)
    RIVALS.append(Inflated)
    yield
    FORMATS[:], RIVALS[:] = formats, rivals


@pytest.fixture
def ledger(write):
    lines = invented_text(TOKENS).splitlines()
    return write("a.ledger", "LEDGER\n" + "".join(f"Entry {n}: {t}\n" for n, t in enumerate(lines)))


def test_the_format_reaches_every_command_that_reads(ledger, write, wordfreq):
    def json(*arguments):
        return wordfreq(*arguments, "--json", "--jobs", 1).json

    other, expected = (
        write("b.txt", invented_text(4000, 1)),
        dict(wb.count(text=invented_text(TOKENS))),
    )
    assert json("count", ledger)["counts"] == expected
    analysis = json("analyze", ledger, *SHORT_RUN)
    assert analysis["tokens"] == TOKENS and analysis["stability"]
    assert analysis["source"]["files"][3]["kind"] == "ledger"
    assert analysis["source"]["files"][3]["metadata"] == {"title": "Entry 3"}
    assert json("compare", ledger, other)["tokens"] == TOKENS
    assert json("batch", ledger, other)["rows"][0]["tokens"] == TOKENS
    assert json("regress", ledger, "--formula", "count ~ length")["rows"] == len(expected)


def test_the_flag_its_help_and_its_error_follow_the_registry(write, wordfreq):
    unmarked = write("unmarked.txt", "no mark\nTitle: elm")
    assert wordfreq("count", unmarked, "--format", "ledger").out == "word,count\nelm,1\n"
    assert "Read as a ledger in utf-8" in wordfreq("count", unmarked, "--format", "ledger").err
    assert "ledger" in wordfreq("analyze", "--help").out
    assert wordfreq("count", unmarked, "--format", "nothing").failed_with(2, "ledger")
    with pytest.raises(wb.WordfreqError, match="Did you mean 'ledger'"):
        wb.count(unmarked, format="leger")


def test_the_format_gets_archives_and_encodings_for_nothing(write):
    packed = write("a.gz", gzip.compress("LEDGER\r\nOne: élan\r\nTwo: élan".encode("utf-16")))
    assert counts_of(packed) == {"élan": 2}


@pytest.mark.parametrize("content", [["elm", "ash", "elm"], {"elm": 2, "ash": 1}, "Elm, ash, elm."])
def test_a_document_may_hold_tokens_counts_or_text(write, content):
    FORMATS.insert(0, Format("x", "x", lambda *_: True, lambda *_: iter([Document("x", content)])))
    assert counts_of(write("a", "anything")) == {"elm": 2, "ash": 1}


def test_the_model_reaches_the_table_the_plot_and_the_verdict():
    rng, (rho, c) = np.random.default_rng(0), (1.5, 4.0)
    waring = stats.geom.rvs(stats.beta.rvs(rho, c, size=20_000, random_state=rng), random_state=rng)
    counts = np.append(waring, np.ones(2 * np.sum(waring == 1)))
    result = wb.analyze(counts, iterations=500, burn_in=50)

    model = result.models[-1]
    assert model.parameters == pytest.approx({"rho": rho, "c": c, "boost": 3}, rel=0.1)
    assert (model.name, model.outcome, model.test) == ("inflated", "better", "likelihood-ratio")
    assert "fit better, inflated Waring best." in result.fit.verdict
    page = lxml.html.fromstring(wb.write_report(result, "report").read_text("utf-8"))
    assert "boost = " in page.xpath("//td[text()='inflated Waring']/../td[2]/text()")[0]
    assert "inflated Waring" in Path("report/models.tex").read_text("utf-8")
    lines = {line.get_label(): line for line in result.plot("survival").axes[0].lines}
    assert lines["inflated Waring"].get_ydata()[0] == pytest.approx(len(counts))


def test_the_verdict_counts_the_rivals():
    counts = wb.YuleSimon(1).quantile((np.arange(3000) + 0.5) / 3000)
    assert "None of five rival models" in wb.check_fit(counts).verdict
