"""The options of `analyze`."""

from dataclasses import dataclass, replace

from ...errors import UsageError
from ...options import SWITCH, one_of, option
from ...settings import Jeffreys, Prior, Settings
from ..common.options import SamplerOptions


@dataclass(frozen=True, kw_only=True)
class AnalyzeOptions(SamplerOptions):
    model: str = option(
        Settings.model,
        one_of("yule-simon", "waring"),
        "The distribution. Waring's has a second parameter, c, and often fits better.",
    )
    prior: str = option("gamma", one_of("gamma", "jeffreys"), "The prior on ρ.")
    tail_test: bool = option(
        Settings.tail_test,
        SWITCH,
        "Test the tail by a bootstrap that chooses its cut anew each time. It takes some seconds.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.prior == "jeffreys" and Prior(self.prior_shape, self.prior_rate) != Prior():
            raise UsageError(
                "--prior-shape and --prior-rate are for the Gamma prior. Leave them out."
            )
        if self.model == "waring" and self.prior == "jeffreys":
            raise UsageError("Jeffreys' prior is for the Yule–Simon model. Leave out --prior.")
        if self.model == "waring" and self.sampler != Settings.sampler:
            raise UsageError("Waring's model has a sampler of its own. Leave out --sampler.")
        if self.tail_test and not self.checks:
            raise UsageError("--tail-test is one of the checks, so they cannot be left out.")

    @property
    def settings(self) -> Settings:
        settings = replace(super().settings, model=self.model, tail_test=self.tail_test)
        if self.prior == "jeffreys":
            return replace(settings, prior=Jeffreys())
        return settings
