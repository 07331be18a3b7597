"""The paper's tables and figures beside ours."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from ...report.numbers import MINUS, number, percent, significant, span
from ...report.records import document
from ...report.section import Brief, Plot, Report, Section
from ...report.table import Table, markdown
from ...settings import RunLength
from ..analyze.task import Analysis
from ..common.facts import translated
from ..common.wording import differing_lengths
from . import methods, plots, published, wording
from .claims import Agreement, Novel, RegressionClaims, RhoClaims
from .result import Cell, Panel, Performance, Study


class Exhibit(NamedTuple):
    name: str  # of its files
    caption: str
    table: Table


def table1(study: Study, claims: RhoClaims, sweep: list[Cell], sweep_claims: RhoClaims) -> Report:
    rows = []
    for cell in study.cells:
        assert cell.protocol
        columns = ("mean", "median", "mse_mean", "mse_median", "fixed_point")
        printed = [cell.published[column] for column in columns]
        by_protocol = [number(cell.protocol.mse_mean, 5), number(cell.protocol.mse_median, 5)]
        by_fresh = [number(cell.bayes.mse, 5), ""]
        rows.extend(_three_rows(cell, printed, by_protocol, by_fresh))
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "MSE median", "Fixed point"]
    return _report(
        title="Table 1: one sample, no regressors",
        findings=[*wording.table1(study.cells, claims), wording.sweep(sweep, sweep_claims)],
        exhibits=[
            *_exhibits_of_study("table1", Table(header, rows, text_columns=3), study),
            Exhibit("table1-sweep", "The same for other values of ρ.", _performances(sweep)),
        ],
        results={"rows": study.cells, "run": study.run, "seed": study.seed, "sweep": sweep},
        how=methods.table1(study),
    )


def table2(study: Study, claims: RegressionClaims) -> Report:
    rows = []
    for cell in study.cells:
        assert cell.protocol
        entry = _with_minus_signs(cell.published)
        interval = f"{entry['lower']} to {entry['upper']}"
        printed = [entry["mean"], entry["median"], entry["mse_mean"], interval, entry["vglm"]]
        by_protocol = [number(cell.protocol.mse_mean, 4), span(cell.protocol.interval, 2)]
        by_fresh = [number(cell.bayes.mse, 4), f"{cell.bayes.width:.2f} wide"]
        rows.extend(_three_rows(cell, printed, by_protocol, by_fresh))
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "95% interval", "VGLM or MLE"]
    return _report(
        title="Table 2: count regression",
        findings=wording.table2(study.cells, claims),
        exhibits=_exhibits_of_study("table2", Table(header, rows, text_columns=3), study),
        results={"rows": study.cells, "run": study.run, "seed": study.seed},
        how=methods.table2(study),
    )


def _three_rows(
    cell: Cell, printed: Sequence[str], by_protocol: Sequence[str], by_fresh: Sequence[str]
) -> list[list[str]]:
    """The last two arguments are the columns in which Tables 1 and 2 differ."""
    assert cell.protocol
    mean = number(cell.protocol.mean, 2)
    median = number(cell.protocol.median, 2)
    mle = number(cell.protocol.mle, 2)
    fresh_mean = number(cell.bayes.average, 2)
    fresh_mle = number(cell.mle.average, 2)
    return [
        [*_truth_and_size(cell), "published", *printed],
        ["", "", "its protocol, here", mean, median, *by_protocol, mle],
        ["", "", "fresh samples", fresh_mean, "", *by_fresh, fresh_mle],
    ]


def _exhibits_of_study(name: str, beside_published: Table, study: Study) -> list[Exhibit]:
    run = study.run
    samples = study.cells[0].bayes.samples
    caption = (
        f"As published; the paper's protocol on one sample of ours ({run.chains} repeats of "
        f"{run.iterations:,} iterations, burn-in {run.burn_in:,}); and averages over {samples:,} "
        f"fresh samples. Seed {study.seed}."
    )
    fresh_caption = (
        "The study over fresh samples: the posterior mean with its 95% interval. The median and "
        "the MLE, with Wald's interval, are on the samples that have an MLE."
    )
    return [
        Exhibit(name, caption, beside_published),
        Exhibit(f"{name}-fresh", fresh_caption, _performances(study.cells)),
    ]


def _performances(cells: Sequence[Cell]) -> Table:
    rows = []
    for cell in cells:
        rows.append([*_truth_and_size(cell), "Mean", *_measures(cell.bayes)])
        if cell.median:
            rows.append(["", "", "Median", *_measures(cell.median)])
        rows.append(["", "", "MLE", *_measures(cell.mle)])
    header = ["Truth", "n", "Estimator", "Samples", "Bias", "MSE (its SE)", "Width", "Coverage"]
    return Table(header, rows, text_columns=3)


def _measures(performance: Performance) -> list[str]:
    return [
        f"{performance.samples:,}",
        number(performance.bias),
        f"{significant(performance.mse)} ({significant(performance.mse_se, 1)})",
        number(performance.width, 2),
        percent(performance.coverage),
    ]


def _truth_and_size(cell: Cell) -> list[str]:
    return [f"{cell.parameter} = {number(cell.truth, 1)}", str(cell.n)]


def _with_minus_signs(printed: Mapping[str, str]) -> dict[str, str]:
    return {name: text.replace("-", MINUS) for name, text in printed.items()}


def table3(analyses: Sequence[Analysis], novels: Sequence[Novel], agreement: Agreement) -> Report:
    rows = []
    for analysis, novel in zip(analyses, novels, strict=True):
        rows.append(_published_row(novel))
        rows.append([*_our_row(novel, agreement), number(analysis.gibbs.mean)])
    header = ["Novel", "Source", "n", "Mean", "Median", "95% interval", "Fixed point", "Gibbs"]
    caption = (
        "Table 3. Ours are the exact posterior and the fixed-point MLE, with the tokeniser "
        f"'{analyses[0].source['tokenizer']}'; the last column is the mean of the Gibbs chains. "
        "* marks a difference from the published figure."
    )

    findings = [wording.table3(agreement)]
    lengths = [analysis.tokens for analysis in analyses]
    if caution := differing_lengths(lengths, "The batch command adds ρ at equal length."):
        findings.append(caution)
    if caution := translated([analysis.source for analysis in analyses]):
        findings.append(caution)
    return _report(
        title="Table 3: word frequencies in five novels",
        findings=findings,
        exhibits=[Exhibit("table3", caption, Table(header, rows, text_columns=2))],
        results={
            "rows": [analysis.to_dict() for analysis in analyses],
            "published": [
                {"name": name} | row._asdict() for name, row in published.TABLE_3.items()
            ],
            "differences": agreement.differences,
        },
        how=methods.table3(analyses),
        warnings=[warning for analysis in analyses for warning in analysis.warnings],
    )


def _published_row(novel: Novel) -> list[str]:
    row = novel.published
    interval = f"({row.lower}, {row.upper})"
    estimates = [row.mean, row.median, interval, row.fixed_point]
    return [novel.title, "published", f"{row.n:,}", *estimates, ""]


def _our_row(novel: Novel, agreement: Agreement) -> list[str]:
    """What differs from the published figure gets a star."""
    cells = {name: number(value) for name, value in novel.estimates.items()}
    for difference in agreement.differences:
        if difference.novel == novel.title:
            cells[difference.figure] += "*"
    types = f"{novel.types:,}"
    if novel.types != novel.published.n:
        types += "*"
    interval = f"({cells['lower limit']}, {cells['upper limit']})"
    return ["", "here", types, cells["mean"], cells["median"], interval, cells["MLE"]]


def figures(panels: Sequence[Panel], warnings: Sequence[str], run: RunLength, seed: int) -> Report:
    finding = (
        f"Figures 1 to 3 use the paper's samplers and priors, with {run.iterations:,} iterations "
        f"and a burn-in of {run.burn_in:,}, on samples of our own (seed {seed}), so their numbers "
        "cannot match the published ones. In Figures 2 and 3 the intervals are wider than those "
        "published, and the prior pulls large coefficients towards zero, as in Table 2. Figure 4 "
        "is of the novels, and can match."
    )
    header = ["Figure", "Data", "Parameter", "Truth", "Published", "Here", "ESS"]
    table = Table(header, [_panel_row(panel) for panel in panels], text_columns=3)
    by_figure = groupby(panels, lambda panel: panel.figure)
    return _report(
        title="Figures 1 to 4",
        findings=[finding],
        exhibits=[Exhibit("figures", "Posterior means and 95% intervals.", table)],
        results={"panels": panels, "run": run, "seed": seed},
        how=methods.figures(run, seed),
        warnings=warnings,
        pictures=[plots.figure(figure, list(group)) for figure, group in by_figure],
    )


def _panel_row(panel: Panel) -> list[str]:
    return [
        str(panel.figure),
        panel.label,
        panel.parameter,
        significant(panel.truth, 2),
        "{mean} ({lower} to {upper})".format(**_with_minus_signs(panel.published)),
        f"{number(panel.ours.mean, 2)} ({span(panel.ours.interval, 2)})",
        number(panel.ours.ess, 0),
    ]


def _report(
    title: str,
    findings: list[str],
    exhibits: list[Exhibit],
    results: Mapping[str, Any],
    how: str,
    warnings: Sequence[str] = (),
    pictures: Sequence[Plot] = (),
) -> Report:
    evidence = []
    for exhibit in exhibits:
        evidence += [Brief(exhibit.caption), Brief(replace(exhibit.table, name=exhibit.name))]
    return Report(
        title=title,
        subtitle="The published figures beside ours",
        opening=title,
        sections=[
            Section("", [Brief(finding) for finding in findings]),
            Section("", [*evidence, *pictures]),
        ],
        document=lambda: document({**results, "findings": findings}, warnings),
        files=lambda: _files(title, findings, exhibits, pictures),
        methods=how,
        warnings=warnings,
        embeds_pictures=False,  # to keep it small in git
    )


def _files(
    title: str, findings: list[str], exhibits: list[Exhibit], pictures: Sequence[Plot]
) -> dict[str, str]:
    """A README with all that the page has."""
    readme = [f"# {title}", *map(markdown, findings)]
    for _, caption, table in exhibits:
        readme += [markdown(caption), table.to_markdown().rstrip()]
    for picture in pictures:
        readme += [f"![{picture.caption}]({picture.name}.png)", picture.caption]
    return {"README.md": "\n\n".join(readme) + "\n"}
