"""The published figures beside ours, and which of the paper's claims hold.

Every sentence is filled in from the results, and so is every choice between sentences.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import prose
from ..analysis import Analysis
from ..display import listed, number, percent, significant, span
from ..records import FORMAT, plain, versions
from ..table import Table
from . import published
from .examples import Panel
from .studies import Cell, Effort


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


def table1(cells: Sequence[Cell], effort: Effort, seed: int) -> Reproduction:
    ratios = [cell.bayes.mse / float(cell.published["mse_mean"]) for cell in cells]
    small = [cell for cell in cells if cell.n == 30]
    contest = [
        f"at ρ = {c.truth:g}, {significant(c.bayes_where_mle_exists.mse)} against "
        f"{significant(c.mle.mse)}"
        for c in small
    ]
    wins = sum(c.bayes_where_mle_exists.mse < c.mle.mse for c in small)
    paragraphs = [
        "Table 1 cannot be reproduced as printed. Over fresh samples the MSE of the posterior "
        f"mean is {_range(ratios, 2)} times the published one. The paper repeats the sampler on "
        "one sample, so its MSE is the squared error of that sample, and another sample gives "
        "another.",
        "The claim that the posterior recovers ρ "
        f"{_holds(all(c.bayes.coverage > 0.9 for c in cells))}: its 95% intervals cover the truth "
        f"in {_coverage(cells)} of samples. The claim that it beats the MLE in small samples "
        f"holds in {wins} of the {len(small)} cells with n = 30. On the samples that have an MLE, "
        f"the MSE of the posterior mean against the MLE's is, {'; '.join(contest)}. The posterior "
        f"also exists in the {sum(c.bayes.samples - c.mle.samples for c in cells):,} samples in "
        "which every count is 1 and no MLE does.",
    ]
    rows = []
    for cell in cells:
        printed, ours = cell.published, cell.protocol
        rows += [
            [
                *_where(cell),
                "published",
                *(
                    printed[key]
                    for key in ("mean", "median", "mse_mean", "mse_median", "fixed_point")
                ),
            ],
            [
                "",
                "",
                "its protocol, here",
                number(ours.mean, 2),
                number(ours.median, 2),
                number(ours.mse_mean, 5),
                number(ours.mse_median, 5),
                number(ours.mle, 2),
            ],
            [
                "",
                "",
                "fresh samples",
                number(cell.bayes.average, 2),
                "",
                number(cell.bayes.mse, 5),
                "",
                number(cell.mle.average, 2),
            ],
        ]
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "MSE median", "Fixed point"]
    return _study(
        "table1",
        "Table 1: one sample, no regressors",
        paragraphs,
        Table(header, rows, 3),
        cells,
        effort,
        seed,
    )


def table2(cells: Sequence[Cell], effort: Effort, seed: int) -> Reproduction:
    slopes = [cell for cell in cells if cell.parameter == "β₁"]
    mild, steep = ([cell for cell in slopes if cell.truth == truth] for truth in (-1, 5))
    printed_widths = [float(c.published["upper"]) - float(c.published["lower"]) for c in slopes]
    small = [cell for cell in cells if cell.n == 30]
    wins = sum(c.bayes_where_mle_exists.mse < c.mle.mse for c in small)
    recovered = all(abs(cell.bayes.bias) < 0.5 for cell in slopes)
    paragraphs = [
        f"Table 2 cannot be reproduced as printed. The published intervals of the slope are "
        f"{_range(printed_widths, 1)} wide whatever the sample size; under the stated model and "
        f"prior they are {_range([cell.bayes.width for cell in slopes], 2)} wide on average.",
        f"The claim that the estimates lie very close to the truth {_holds(recovered)}. The N(0, "
        "I) prior pulls a slope of 5 to "
        f"{listed([f'{c.bayes.average:.2f} at n = {c.n}' for c in steep])}, and its intervals "
        f"cover the truth in {_coverage(steep)} of samples. For a slope of −1, which the prior "
        f"finds plausible, they cover it in {_coverage(mild)}.",
        f"The claim that Bayes beats the MLE in small samples holds, by MSE, for {wins} of the "
        f"{len(small)} coefficients at n = 30, where the MLE is erratic. At n = 500 it holds for "
        f"{sum(c.bayes.mse < c.mle.mse for c in cells if c.n == 500)} of {len(small)}.",
    ]
    rows = []
    for cell in cells:
        printed, ours = (
            {key: text.replace("-", "−") for key, text in cell.published.items()},
            cell.protocol,
        )
        rows += [
            [
                *_where(cell),
                "published",
                printed["mean"],
                printed["median"],
                printed["mse_mean"],
                f"{printed['lower']} to {printed['upper']}",
                printed["vglm"],
            ],
            [
                "",
                "",
                "its protocol, here",
                number(ours.mean, 2),
                number(ours.median, 2),
                number(ours.mse_mean, 4),
                span(ours.interval, 2),
                number(ours.mle, 2),
            ],
            [
                "",
                "",
                "fresh samples",
                number(cell.bayes.average, 2),
                "",
                number(cell.bayes.mse, 4),
                f"{cell.bayes.width:.2f} wide",
                number(cell.mle.average, 2),
            ],
        ]
    header = ["Truth", "n", "Source", "Mean", "Median", "MSE mean", "95% interval", "VGLM or MLE"]
    return _study(
        "table2",
        "Table 2: count regression",
        paragraphs,
        Table(header, rows, 3),
        cells,
        effort,
        seed,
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


def _study(
    name: str,
    title: str,
    paragraphs: list[str],
    beside: Table,
    cells: Sequence[Cell],
    effort: Effort,
    seed: int,
) -> Reproduction:
    run, samples = effort.protocol, cells[0].bayes.samples
    rows = [
        [
            *(_where(cell) if label == "Bayes" else ("", "")),
            label,
            f"{p.samples:,}",
            number(p.bias),
            f"{significant(p.mse)} ({significant(p.mse_se, 1)})",
            number(p.width, 2),
            percent(p.coverage),
        ]
        for cell in cells
        for label, p in (("Bayes", cell.bayes), ("MLE", cell.mle))
    ]
    fresh = Table(
        ["Truth", "n", "Estimator", "Samples", "Bias", "MSE (its SE)", "Width", "Coverage"], rows, 3
    )
    tables = [
        (name, f"As published; the paper's protocol on one sample of ours ({run.chains} repeats of "
         f"{run.iterations:,} iterations, burn-in {run.burn_in:,}); and averages over {samples:,} "
         f"fresh samples. Seed {seed}.", beside),
        (f"{name}-fresh", "The study over fresh samples: the posterior mean with its 95% interval, "
         "and the MLE, where one exists, with Wald's.", fresh),
    ]  # fmt: skip
    return Reproduction(name, title, paragraphs, tables, {"rows": cells, "run": run, "seed": seed})


def _where(cell: Cell) -> tuple[str, str]:
    return f"{cell.parameter} = {number(cell.truth, 1)}", str(cell.n)


def _holds(holds: bool) -> str:
    return "holds" if holds else "does not hold"


def _range(values: Sequence[float], digits: int) -> str:
    return f"{significant(min(values), digits)} to {significant(max(values), digits)}"


def _coverage(cells: Iterable[Cell]) -> str:
    shares = [cell.bayes.coverage for cell in cells]
    return f"{percent(min(shares), 0)} to {percent(max(shares), 0)}"
