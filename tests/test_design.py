"""The layers, the public names and the cost of starting up."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import wordfreq_bayes
from tests.support import ROOT

PACKAGE = ROOT / "wordfreq_bayes"
LAYERS = [
    {"__main__"},
    {"cli"},
    {"app"},
    {"features"},
    {"report"},
    {"sources", "stats"},
    {"corpus"},
    {"system"},
    {"counts"},
    {"options"},
    {"settings"},
    {"errors", "limits"},
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
# The package's own __init__ only names what is public, and loads it on demand.
MODULES = {
    path.relative_to(PACKAGE).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}
}


def is_for_types(statement):
    return isinstance(statement, ast.If) and ast.unparse(statement.test) == "TYPE_CHECKING"


def imports_of(module, for_types=True):
    """Each as (is ours, dotted parts), those inside functions too."""
    statements = [each for each in MODULES[module].body if for_types or not is_for_types(each)]
    for node in (node for statement in statements for node in ast.walk(statement)):
        if isinstance(node, ast.Import):
            yield from ((False, tuple(alias.name.split("."))) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = module[: -node.level] if node.level else ()
            base += tuple(node.module.split(".")) if node.module else ()
            yield from ((bool(node.level), (*base, alias.name)) for alias in node.names)


def modules_imported_by(module, for_types=True):
    names = [name for is_ours, name in imports_of(module, for_types) if is_ours]
    candidates = (c for n in names for c in (n, n[:-1], (*n, "__init__")))
    return {candidate for candidate in candidates if candidate in MODULES}


def test_imports_run_one_way():
    for module in MODULES:
        for other in modules_imported_by(module):
            assert other[0] == module[0] or DEPTH[other[0]] > DEPTH[module[0]], (module, other)
        assert all(name[0] != "wordfreq_bayes" for _, name in imports_of(module)), module


def test_no_modules_import_each_other_in_a_circle():
    """A result draws itself through its sections, which name its class for the type checker."""
    graph = {module: modules_imported_by(module, for_types=False) for module in MODULES}
    assert ("corpus",) in graph["sources", "read"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_no_folders_import_each_other_in_a_circle():
    graph = {}
    for module in MODULES:
        for other in modules_imported_by(module, for_types=False):
            at = next(at for at, (a, b) in enumerate(zip(module, other, strict=False)) if a != b)
            graph.setdefault(module[: at + 1], set()).add(other[: at + 1])
    assert ("sources", "raw") in list(TopologicalSorter(graph).static_order())


def test_no_module_reads_the_underscored_names_of_another():
    def is_private(name):
        return (
            name.startswith("_") and not name.endswith("__") and name not in ("_asdict", "_replace")
        )

    for module, tree in MODULES.items():
        assert not [n for is_ours, n in imports_of(module) if is_ours and is_private(n[-1])], module
        nodes = list(ast.walk(tree))
        attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.id for node in nodes if isinstance(node, ast.Name)}
        own |= {a.attr for a in attributes if getattr(a.value, "id", "") in ("self", "os")}
        assert not [a.attr for a in attributes if is_private(a.attr) and a.attr not in own], module


def test_only_the_pool_starts_processes():
    starters = {"loky", "joblib", "subprocess"}
    users = [m for m in MODULES if starters & {name[0] for _, name in imports_of(m)}]
    assert users == [("system", "workers")]


def test_nothing_outside_a_feature_holds_a_part_of_it():
    """Only the command line and the app name a feature, and `common/` names none."""
    for module in MODULES:
        if module[0] not in ("cli", "app") and (module[0] != "features" or module[1] == "common"):
            named = {other[1] for other in modules_imported_by(module) if other[0] == "features"}
            assert named <= {"common"}, module


def test_few_modules_lie_loose_at_the_top():
    assert len(list(PACKAGE.glob("*.py"))) <= 8


def test_the_statistics_know_no_files_text_or_plots():
    barred = {"pandas", "matplotlib", "nltk", "requests", "pathlib", "os", "io", "re", "click"}
    for module in (module for module in MODULES if module[0] == "stats"):
        assert not {name[0] for _, name in imports_of(module)} & barred, module


def test_the_public_names_are_these_and_no_more():
    public = (
        "Analysis Batch Comparison Growth Keywords Occurrences Regression Spectrum WordCounts "
        "WordfreqError YuleSimon analyze batch check_fit compare count find fit_rivals growth "
        "keywords measure_stability regress scan_tail write_report"
    )
    assert wordfreq_bayes.__all__ == public.split()
    assert all(getattr(wordfreq_bayes, name).__name__ == name for name in public.split())


def loaded_by(arguments):
    script = (
        f"import sys; from wordfreq_bayes.cli import run; run({arguments});"
        "print('loaded', *{'scipy', 'numpy', 'nltk', 'pandas', 'matplotlib'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    return set(printed.stdout.decode().splitlines()[-1].split()[1:])


@pytest.mark.parametrize(
    "arguments", [["--help"], ["analyze", "--help"], ["batch", "--chains", "0"]]
)
def test_help_and_wrong_calls_load_nothing_heavy(arguments):
    assert loaded_by(arguments) == set()


def test_a_result_without_a_report_draws_nothing():
    assert loaded_by(["batch", "moby-dick", "--no-report"]) == {"numpy", "scipy"}
