"""Tables 1 and 2 beside our studies, and which of the paper's claims hold.

Every figure in a sentence, and each "holds" or "does not hold", comes from the results.
"""

from collections.abc import Iterable, Sequence

from ..display import listed, number, percent, significant, span
from ..table import Table
from .findings import Reproduction
from .studies import Cell, Effort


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
