"""The docs say what the code does."""

import doctest
import re
import runpy
import textwrap
from pathlib import Path

import pytest

import wordfreq_bayes as wb
from tests.support import ROOT, invented_text

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples_of(page):
    return re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text("utf-8"))


@pytest.mark.usefixtures("unrendered")
def test_the_examples_of_the_guide_run(write):
    write("my-text.txt", invented_text(5000))
    names = {}
    for code in [*examples_of("README.md"), *examples_of("docs/library.md")]:
        exec(code, names)
    assert isinstance(names["result"], wb.Analysis)


def test_the_tutorial_prints_what_it_shows_and_draws_its_pictures():
    outcome = doctest.testfile(str(ROOT / "docs/tutorial.md"), False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
    shown = re.findall(r'src="pictures/(.*?)"', (ROOT / "docs/tutorial.md").read_text("utf-8"))
    assert sorted(shown) == sorted(picture.name for picture in Path().glob("*.png"))


def test_the_reference_is_that_of_the_docstrings():
    made = runpy.run_path(str(ROOT / "docs/make_reference.py"))["reference"]()
    assert (ROOT / "docs/reference.md").read_text("utf-8") == made


def test_the_option_the_format_and_the_model_that_are_shown_are_real():
    option, ledger, inflated, _ = examples_of("docs/extending.md")
    declared = (ROOT / "wordfreq_bayes/features/growth/options.py").read_text("utf-8")
    assert textwrap.indent(option, "    ") in declared
    assert ledger in (ROOT / "tests/plugins/ledger.py").read_text("utf-8")
    assert inflated in (ROOT / "tests/plugins/inflated.py").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")(?!http)([^)"#]+)', page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_citation_is_of_this_version():
    assert f"\nversion: {wb.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
