"""The options that several features take."""

from dataclasses import dataclass, replace
from pathlib import Path

from ... import limits
from ...options import FOLDER, SWITCH, Options, number, one_of, option, several, text, whole_number
from ...settings import DEFAULT_SEED, Prior, RunLength, Settings

FIGURE_ENDINGS = ("png", "pdf", "svg")
LEAST_COUNT = whole_number(1, 10**15)
CHAINS = whole_number(1, limits.CHAINS)
PRIOR_PARAMETER = number(1e-6, 1e6)


@dataclass(frozen=True, kw_only=True)
class Seeded(Options):
    seed: int = option(DEFAULT_SEED, whole_number(0), "Fixes every random result.")


@dataclass(frozen=True, kw_only=True)
class FitOptions(Seeded):
    """For the exact posterior of ρ."""

    min_count: int = option(
        Settings.min_count, LEAST_COUNT, "Fit only the counts from this one up, as for a cut list."
    )
    prior_shape: float = option(Prior.shape, PRIOR_PARAMETER, "The shape of the Gamma prior on ρ.")
    prior_rate: float = option(Prior.rate, PRIOR_PARAMETER, "The rate of the Gamma prior on ρ.")

    @property
    def settings(self) -> Settings:
        prior = Prior(self.prior_shape, self.prior_rate)
        return Settings(prior=prior, min_count=self.min_count, seed=self.seed)


@dataclass(frozen=True, kw_only=True)
class SamplerOptions(FitOptions):
    """For the sampler and the checks as well."""

    chains: int = option(RunLength.chains, CHAINS, "How many chains the sampler runs.")
    iterations: int = option(
        RunLength.iterations, whole_number(0), "The length of each chain, with its burn-in."
    )
    burn_in: int = option(RunLength.burn_in, whole_number(0), "How many iterations to discard.")
    sampler: str = option(
        Settings.sampler,
        one_of("grouped", "literal"),
        "Two forms of one Gibbs chain. The literal one is the paper's, and slow.",
    )
    checks: bool = option(
        Settings.checks,
        SWITCH,
        "Run the checks of the fit, the rival models, the tail and the stability.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.run_length()  # raises if the burn-in leaves too little

    def run_length(self) -> RunLength:
        return RunLength(self.chains, self.iterations, self.burn_in)

    @property
    def settings(self) -> Settings:
        return replace(
            super().settings, run=self.run_length(), sampler=self.sampler, checks=self.checks
        )


@dataclass(frozen=True, kw_only=True)
class ManyTextsOptions(Options):
    window: int = option(100, whole_number(2), "How many running tokens MATTR looks at.")
    scheduler: str | None = option(None, text("ADDRESS"), "Run on this Dask cluster.")


@dataclass(frozen=True, kw_only=True)
class GroupOptions(Options):
    """For a question about words."""

    by: str | None = option(
        None,
        text("COLUMN"),
        "Set apart the groups in this column of the metadata. Numbers or dates give a trend.",
    )
    author: str | None = option(
        None, text("COLUMN"), "Texts with the same value in this column count as one witness."
    )


@dataclass(frozen=True, kw_only=True)
class ReportOptions(Options):
    out: Path | None = option(
        None,
        FOLDER,
        "The report's folder. By default the command takes one below reports/, and the library "
        "writes nothing.",
    )
    figures: tuple[str, ...] = option(
        (), several(one_of(*FIGURE_ENDINGS)), "Save the figures in this format as well as PNG."
    )
