"""A published result beside ours, and those for Table 3 and the figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import prose
from ..analysis import Analysis
from ..display import listed, number, significant, span
from ..records import FORMAT, plain, versions
from ..table import Table
from . import published
from .examples import Panel
from .studies import Effort


@dataclass(frozen=True)
class Reproduction:
    name: str
    title: str
    paragraphs: list[str]
    tables: list[tuple[str, str, Table]]  # each with its file name and caption
    results: dict[str, Any]
    warnings: Sequence[str] = ()
    panels: Sequence[Panel] = field(default=())

    def to_dict(self) -> dict[str, Any]:
        made = {"findings": self.paragraphs, "versions": versions(), "warnings": self.warnings}
        return plain({"format": FORMAT} | self.results | made)

    def parts(self) -> list[str | Table]:
        tables: list[str | Table] = [
            part for _, caption, table in self.tables for part in (caption, table)
        ]
        return [self.title, *self.paragraphs, *tables]


def table3(analyses: Sequence[Analysis]) -> Reproduction:
    rows, differences, gaps = [], [], []
    for analysis, printed in zip(analyses, published.TABLE_3.values(), strict=True):
        title, exact = analysis.source["title"], analysis.exact
        ours = exact.mean, exact.median, *exact.interval, analysis.mle.rho
        names = "mean", "median", "lower limit", "upper limit", "MLE"
        cells = []
        for name, value, text in zip(names, ours, printed[1:], strict=True):
            differs = number(value, 2) != text
            cells.append(number(value) + "*" * differs)
            differences += [
                {"novel": title, "figure": name, "published": text, "here": value}
            ] * differs
        gaps.append(abs(analysis.types - printed.n))
        types = f"{analysis.types:,}{'*' * bool(gaps[-1])}"
        interval = f"({printed.lower}, {printed.upper})"
        rows += [
            [
                title,
                "published",
                f"{printed.n:,}",
                printed.mean,
                printed.median,
                interval,
                printed.fixed_point,
                "",
            ],
            [
                "",
                "here",
                types,
                *cells[:2],
                f"({cells[2]}, {cells[3]})",
                cells[4],
                number(analysis.gibbs.mean),
            ],
        ]
    exceptions = [
        f"the {d['figure']} of {d['novel']} ({number(d['here'])} against {d['published']})"
        for d in differences
    ]
    total = 5 * len(analyses)
    paragraphs = [
        f"{total - len(differences)} of the {total} estimates round to the published ones"
        + (f"; the rest: {listed(exceptions)}. " if exceptions else ". ")
        + f"The numbers of distinct words differ by at most {max(gaps):,}. The paper does not "
        "say how it prepared the texts: the editions, the story's lines and the tokeniser 'paper' "
        "were inferred by matching those numbers.",
    ]
    if lengths := prose.differing_lengths([analysis.tokens for analysis in analyses]):
        paragraphs.append(f"{lengths} `wordfreq batch` adds ρ at equal length.")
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
    return Reproduction(
        "table3",
        "Table 3: word frequencies in five novels",
        paragraphs,
        [("table3", caption, table)],
        results,
        warnings,
    )


def figures(
    panels: Sequence[Panel], warnings: Sequence[str], effort: Effort, seed: int
) -> Reproduction:
    rows = [
        [
            str(p.figure),
            p.label,
            p.parameter,
            significant(p.truth, 2),
            f"{p.published['mean']} ({p.published['lower']} to {p.published['upper']})".replace(
                "-", "−"
            ),
            f"{number(p.ours.mean, 2)} ({span(p.ours.interval, 2)})",
            number(p.ours.ess, 0),
        ]
        for p in panels
    ]
    run = effort.protocol
    paragraphs = [
        f"Figures 1 to 3 use the paper's samplers and priors, with {run.iterations:,} iterations "
        f"and a burn-in of {run.burn_in:,}, on samples of our own (seed {seed}), so their numbers "
        "cannot match the published ones. In Figures 2 and 3 the intervals are wider than those "
        "published, and the prior pulls large coefficients towards zero, as in Table 2. Figure 4 "
        "is of the novels, and can match."
    ]
    table = Table(["Figure", "Data", "Parameter", "Truth", "Published", "Here", "ESS"], rows, 3)
    caption = "Posterior means and 95% intervals."
    results = {"panels": panels, "run": run, "seed": seed}
    return Reproduction(
        "figures",
        "Figures 1 to 4",
        paragraphs,
        [("figures", caption, table)],
        results,
        warnings,
        panels,
    )
