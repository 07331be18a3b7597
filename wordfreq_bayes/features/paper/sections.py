"""The paper's tables and figures beside ours."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from ...report import chain_plots
from ...report.numbers import number, percent, significant, span
from ...report.records import document
from ...report.section import Brief, Plot, Report, Section
from ...report.style import Axes
from ...report.table import Table, markdown
from ...settings import RunLength
from ..analyze.result import AnalysisRecord
from ..common.facts import translated
from ..common.wording import differing_lengths
from . import claims, published
from .result import Cell, Panel

_CAPTIONS = {
    1: "Trace, histogram and progressive mean for ρ = 5, with n = 30 (left) and n = 100 (right).",
    2: "Trace and histogram for a regression with β = (3.5, −2.2) and n = 300.",
    3: "Trace and histogram for a regression with β = (1.5, −1, 0.4) and n = 300.",
    4: "Trace and histogram for Ulysses (left) and Don Quixote (right).",
}


def table1(cells: Sequence[Cell], sweep: Sequence[Cell], run: RunLength, seed: int) -> Report:
    rows = []
    for cell in cells:
        ours, keys = cell.protocol, ("mean", "median", "mse_mean", "mse_median", "fixed_point")
        assert ours
        errors = number(ours.mse_mean, 5), number(ours.mse_median, 5)
        printed = [cell.published[key] for key in keys]
        rows += _three_rows(cell, printed, errors, (number(cell.bayes.mse, 5), ""))
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "MSE median", "Fixed point"]
    title, beside = "Table 1: one sample, no regressors", Table(header, rows, 3)
    findings = [*claims.of_table1(cells), claims.of_sweep(sweep)]
    return _study("table1", title, findings, beside, cells, run, seed, sweep)


def table2(cells: Sequence[Cell], run: RunLength, seed: int) -> Report:
    rows = []
    for cell in cells:
        line = "{mean}|{median}|{mse_mean}|{lower} to {upper}|{vglm}".format(**cell.published)
        assert cell.protocol
        ours = number(cell.protocol.mse_mean, 4), span(cell.protocol.interval, 2)
        fresh = number(cell.bayes.mse, 4), f"{cell.bayes.width:.2f} wide"
        rows += _three_rows(cell, line.replace("-", "−").split("|"), ours, fresh)
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "95% interval", "VGLM or MLE"]
    title, beside = "Table 2: count regression", Table(header, rows, 3)
    return _study("table2", title, claims.of_table2(cells), beside, cells, run, seed)


def _three_rows(
    cell: Cell, printed: Sequence[str], by_protocol: Sequence[str], by_fresh: Sequence[str]
) -> list[list[str]]:
    """The last two arguments are the columns in which Tables 1 and 2 differ."""
    mean, median, mle = (
        number(getattr(cell.protocol, key), 2) for key in ("mean", "median", "mle")
    )
    fresh_mean, fresh_mle = number(cell.bayes.average, 2), number(cell.mle.average, 2)
    return [
        [*_where(cell), "published", *printed],
        ["", "", "its protocol, here", mean, median, *by_protocol, mle],
        ["", "", "fresh samples", fresh_mean, "", *by_fresh, fresh_mle],
    ]


def _study(
    name: str, title: str, findings: list[str], beside: Table, cells: Sequence[Cell],
    run: RunLength, seed: int, sweep: Sequence[Cell] = (),
) -> Report:  # fmt: skip
    samples = cells[0].bayes.samples
    tables = [
        (name, f"As published; the paper's protocol on one sample of ours ({run.chains} repeats of "
         f"{run.iterations:,} iterations, burn-in {run.burn_in:,}); and averages over {samples:,} "
         f"fresh samples. Seed {seed}.", beside),
        (f"{name}-fresh", "The study over fresh samples: the posterior mean with its 95% interval. "
         "The median and the MLE, with Wald's interval, are on the samples that have an MLE.",
         _performances(cells)),
    ]  # fmt: skip
    content = {"rows": cells, "run": run, "seed": seed}
    if sweep:
        tables.append((f"{name}-sweep", "The same for other values of ρ.", _performances(sweep)))
        content["sweep"] = sweep
    return _report(title, findings, tables, content)


def _performances(cells: Sequence[Cell]) -> Table:
    rows = [
        [
            *(_where(cell) if label == "Mean" else ("", "")),
            label,
            f"{p.samples:,}",
            number(p.bias),
            f"{significant(p.mse)} ({significant(p.mse_se, 1)})",
            number(p.width, 2),
            percent(p.coverage),
        ]
        for cell in cells
        for label, p in (("Mean", cell.bayes), ("Median", cell.median), ("MLE", cell.mle))
        if p
    ]
    return Table(
        ["Truth", "n", "Estimator", "Samples", "Bias", "MSE (its SE)", "Width", "Coverage"], rows, 3
    )


def _where(cell: Cell) -> tuple[str, str]:
    return f"{cell.parameter} = {number(cell.truth, 1)}", str(cell.n)


def table3(analyses: Sequence[AnalysisRecord]) -> Report:
    rows, differences, gaps = [], [], []
    for analysis, printed in zip(analyses, published.TABLE_3.values(), strict=True):
        title, exact = analysis.source["title"], analysis.exact
        ours = exact.mean, exact.median, *exact.interval, analysis.mle.rho
        names = "mean", "median", "lower limit", "upper limit", "MLE"
        cells = []
        for name, value, text in zip(names, ours, printed[1:], strict=True):
            differs = number(value, 2) != text
            cells.append(number(value) + "*" * differs)
            if differs:
                differences += [{"novel": title, "figure": name, "published": text, "here": value}]
        gaps.append(abs(analysis.types - printed.n))
        types = f"{analysis.types:,}{'*' * bool(gaps[-1])}"
        interval = f"({printed.lower}, {printed.upper})"
        interval_here, gibbs = f"({cells[2]}, {cells[3]})", number(analysis.gibbs.mean)
        its_own = [f"{printed.n:,}", *printed[1:3], interval, printed.fixed_point]
        rows.append([title, "published", *its_own, ""])
        rows.append(["", "here", types, *cells[:2], interval_here, cells[4], gibbs])
    findings = [claims.of_table3(differences, 5 * len(analyses), max(gaps))]
    advice = "The batch command adds ρ at equal length."
    findings += filter(None, [differing_lengths([each.tokens for each in analyses], advice)])
    findings += filter(None, [translated([analysis.source for analysis in analyses])])
    caption = (
        f"Table 3. Ours are the exact posterior and the fixed-point MLE, with the tokeniser "
        f"'{analyses[0].source['tokenizer']}'; the last column is the mean of the Gibbs chains. "
        "* marks a difference from the published figure."
    )
    table = Table(
        ["Novel", "Source", "n", "Mean", "Median", "95% interval", "Fixed point", "Gibbs"], rows, 2
    )
    results = {
        "rows": [analysis.to_dict() for analysis in analyses],
        "published": [{"name": name} | row._asdict() for name, row in published.TABLE_3.items()],
        "differences": differences,
    }
    warnings = [warning for analysis in analyses for warning in analysis.warnings]
    title = "Table 3: word frequencies in five novels"
    return _report(title, findings, [("table3", caption, table)], results, warnings)


def figures(panels: Sequence[Panel], warnings: Sequence[str], run: RunLength, seed: int) -> Report:
    rows = [
        [
            str(p.figure),
            p.label,
            p.parameter,
            significant(p.truth, 2),
            "{mean} ({lower} to {upper})".format(**p.published).replace("-", "−"),
            f"{number(p.ours.mean, 2)} ({span(p.ours.interval, 2)})",
            number(p.ours.ess, 0),
        ]
        for p in panels
    ]
    findings = [
        f"Figures 1 to 3 use the paper's samplers and priors, with {run.iterations:,} iterations "
        f"and a burn-in of {run.burn_in:,}, on samples of our own (seed {seed}), so their numbers "
        "cannot match the published ones. In Figures 2 and 3 the intervals are wider than those "
        "published, and the prior pulls large coefficients towards zero, as in Table 2. Figure 4 "
        "is of the novels, and can match."
    ]
    table = Table(["Figure", "Data", "Parameter", "Truth", "Published", "Here", "ESS"], rows, 3)
    tables = [("figures", "Posterior means and 95% intervals.", table)]
    plots = [_figure(n, list(group)) for n, group in groupby(panels, lambda panel: panel.figure)]
    results = {"panels": panels, "run": run, "seed": seed}
    return _report("Figures 1 to 4", findings, tables, results, warnings, plots)


def _figure(number: int, group: list[Panel]) -> Plot:
    """Laid out as in the paper: a column for each panel, but in Figure 3 a row."""
    kinds = 3 if number == 1 else 2
    rows, columns = (len(group), kinds) if number == 3 else (kinds, len(group))

    def draw(*grid: Axes) -> None:
        for at, panel in enumerate(group):
            own = grid[at * kinds : (at + 1) * kinds] if number == 3 else grid[at::columns]
            chain_plots.trace(own[0], panel.draws, panel.parameter, panel.burn_in)
            chain_plots.histogram(own[1], panel.draws, panel.parameter, mark=("Truth", panel.truth))
            if kinds == 3:
                chain_plots.running_means(own[2], panel.draws, panel.parameter)
            if number in (1, 4):
                own[0].set_title(panel.label)

    caption, layout = f"Figure {number}. {_CAPTIONS[number]}", {"rows": rows, "columns": columns}
    return Plot(f"figure{number}", caption, draw, 2.1 * rows, layout | {"top": 0.25})


def _report(
    title: str,
    findings: list[str],
    tables: list[tuple[str, str, Table]],  # each with its file's name and its caption
    results: Mapping[str, Any],
    warnings: Sequence[str] = (),
    plots: Sequence[Plot] = (),
) -> Report:
    def files() -> dict[str, str]:
        saved: dict[str, str] = {}
        readme = [f"# {title}", *map(markdown, findings)]
        for name, caption, table in tables:
            saved |= {f"{name}.tex": table.to_latex(), f"{name}.csv": table.to_csv()}
            readme += [markdown(caption), table.to_markdown().rstrip()]
        readme += [f"![{plot.caption}]({plot.name}.png)\n\n{plot.caption}" for plot in plots]
        return saved | {"README.md": "\n\n".join(readme) + "\n"}

    evidence = [Brief(part) for _, caption, table in tables for part in (caption, table)]
    return Report(
        title=title,
        subtitle="The published figures beside ours",
        opening=title,
        sections=[Section("", list(map(Brief, findings))), Section("", [*evidence, *plots])],
        document=lambda: document({**results, "findings": findings}, warnings),
        files=files,
        warnings=warnings,
        embeds_pictures=False,  # to keep it small in git
    )
