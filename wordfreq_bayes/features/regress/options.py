"""The options of `regress`."""

from dataclasses import dataclass
from typing import Any

from ...errors import UsageError
from ...options import TABLE, number, one_of, option, several, text, whole_number
from ...settings import RunLength
from ..common.options import CHAINS, PRIOR_PARAMETER, Seeded

YULE_SIMON = "yule-simon"
WARING = "waring"
NEGATIVE_BINOMIAL = "negative-binomial"

SCALED_PRIOR_SD = 2.5
# Iterations and burn-in. The default sampler's draws are nearly independent.
PAPER_RUN = (50_000, 10_000)
USUAL_RUN = (5_000, 500)
LARGE_DATA_RUN = (1_100, 100)
LARGE_DATA_ROWS = 20_000


@dataclass(frozen=True, kw_only=True)
class RegressOptions(Seeded):
    model: str = option(
        YULE_SIMON,
        one_of(YULE_SIMON, WARING, NEGATIVE_BINOMIAL),
        "The distribution of the counts. The negative binomial takes zeros as they are.",
    )
    zeros: str | None = option(
        None,
        one_of("shift", "hurdle"),
        "'shift' fits the count plus 1. 'hurdle' fits the positive counts, and a logistic "
        "regression for being positive.",
    )
    min_count: int | None = option(
        None, whole_number(0, 10**15), "Fit only the counts from this one up."
    )
    weights: str | None = option(
        None, text("COLUMN"), "The column that says how many rows each row stands for."
    )
    prior: str | None = option(
        None,
        one_of("paper", "scaled"),
        "'paper' is N(0, 1) on each coefficient. 'scaled' is N(0, 2.5²) on those of centred, "
        "standardised columns. By default Yule–Simon has the first, and other models the second.",
    )
    prior_sd: float = option(1.0, PRIOR_PARAMETER, "Multiplies the SD of that prior.")
    sampler: str = option(
        "auto", one_of("auto", "paper"), "The fast one, or the paper's Metropolis within Gibbs."
    )
    chains: int = option(4, CHAINS, "How many chains the sampler runs.")
    iterations: int | None = option(
        None,
        whole_number(0),
        "The length of each chain, with its burn-in. By default it follows from the sampler and "
        "the size of the data.",
    )
    burn_in: int | None = option(None, whole_number(0), "How many iterations to discard.")
    versus: str | None = option(
        None, text("FORMULA"), "A second formula, to compare with the first by leave-one-out."
    )
    predict: Any = option(
        None, TABLE, "Predict for the rows of this table. In Python it may be a DataFrame."
    )
    at_least: tuple[int, ...] | None = option(
        None,
        several(whole_number(1)),
        "Predict the chance of reaching this count; by default of 2 and 10.",
    )
    quantiles: tuple[float, ...] | None = option(
        None,
        several(number(1e-9, 1 - 1e-9)),
        "Predict this quantile; by default 0.9 and 0.99.",
        flag="--quantile",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.zeros and (self.min_count or 0) > 1:
            raise UsageError("--min-count leaves no zeros. Leave out it or --zeros.")
        if self.min_count == 0 and self.model != NEGATIVE_BINOMIAL:
            raise UsageError(
                "This model starts at 1, so --min-count must be at least 1. For zeros, use "
                "--zeros, or --model negative-binomial."
            )
        if self.sampler == "paper" and self.model != YULE_SIMON:
            raise UsageError("The paper's sampler is for Yule–Simon alone. Leave out --sampler.")
        if self.predict is None and not (self.at_least is None and self.quantiles is None):
            raise UsageError("--at-least and --quantile go with --predict.")
        self.run(rows=1)  # raises if the burn-in leaves too little

    @property
    def chosen_prior(self) -> str:
        return self.prior or ("paper" if self.model == YULE_SIMON else "scaled")

    def run(self, rows: int) -> RunLength:
        if self.sampler == "paper":
            usual_iterations, usual_burn_in = PAPER_RUN
        elif rows > LARGE_DATA_ROWS:
            usual_iterations, usual_burn_in = LARGE_DATA_RUN
        else:
            usual_iterations, usual_burn_in = USUAL_RUN
        if self.iterations is not None:
            usual_burn_in = min(usual_burn_in, self.iterations // 5)
        burn_in = usual_burn_in if self.burn_in is None else self.burn_in
        if self.iterations is None:
            return RunLength(self.chains, usual_iterations - usual_burn_in + burn_in, burn_in)
        return RunLength(self.chains, self.iterations, burn_in)
