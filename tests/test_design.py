"""The layers, the public names and the cost of starting up."""

import ast
import subprocess
import sys

import pytest

import wordfreq_bayes
from tests.support import ROOT

PACKAGE = ROOT / "wordfreq_bayes"
LAYERS = [
    {"cli", "__main__"},
    {"report"},
    {"analysis", "batch", "cautions", "checks", "comparison", "paper", "prose", "regression"},
    {"sources", "stats"},
]


def imports_of(path):
    """Dotted names, with the package's own prefixed by a dot."""
    folder = path.relative_to(PACKAGE).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ["", *folder[: len(folder) - node.level + 1]] if node.level else []
            for alias in node.names:
                yield ".".join([*base, *filter(None, [node.module]), alias.name])


def depth(part):
    return next((at for at, layer in enumerate(LAYERS) if part in layer), len(LAYERS))


def test_imports_run_one_way():
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        own = path.relative_to(PACKAGE).with_suffix("").parts[0]
        for other in (name.split(".")[1] for name in imports_of(path) if name[0] == "."):
            assert depth(other) >= depth(own), f"{path} imports {other}"
            assert {own, other} != {"sources", "stats"}, f"{path} imports {other}"


def test_the_statistics_know_no_files_text_or_plots():
    barred = {"pandas", "matplotlib", "nltk", "requests", "pathlib", "os", "io", "re", "click"}
    for path in (PACKAGE / "stats").rglob("*.py"):
        assert not {name.split(".")[0] for name in imports_of(path)} & barred, path


def test_the_public_names_are_those_released():
    released = (
        "Analysis Comparison Regression Spectrum WordCounts WordfreqError YuleSimon analyze "
        "check_fit compare count fit_rivals measure_stability regress scan_tail write_report"
    )
    assert wordfreq_bayes.__all__ == released.split()
    assert all(getattr(wordfreq_bayes, name).__name__ == name for name in released.split())


@pytest.mark.parametrize(
    "arguments", [["--help"], ["analyze", "--help"], ["batch", "--chains", "0"]]
)
def test_help_and_wrong_calls_load_nothing_heavy(arguments):
    script = (
        f"import sys; from wordfreq_bayes.cli import run; run({arguments});"
        "print({'scipy', 'numpy', 'nltk', 'pandas', 'matplotlib'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert printed.stdout.splitlines()[-1] == b"set()"
