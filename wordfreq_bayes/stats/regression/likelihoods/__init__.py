"""The models that a regression can have. `likelihood` says what each must provide."""

from .likelihood import Likelihood
from .negative_binomial import NegativeBinomial
from .waring import Waring, YuleSimon

__all__ = ["MODELS", "Likelihood", "NegativeBinomial", "Waring", "YuleSimon"]

MODELS: dict[str, type[Likelihood]] = {
    model.name: model for model in (YuleSimon, Waring, NegativeBinomial)
}
