"""What the samplers, the checks and the predictions need to know of a model."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ....counts import Floats

# No prediction changes past this predictor.
LARGEST_PREDICTOR = 300

# One value for each column of `linear`, or one for all. A model without a shape is given 0.
LogShape = Floats | float


@dataclass(frozen=True)
class Likelihood(ABC):
    """The distribution of a count from ``least`` up, given its linear predictor and a shape.

    ``counts`` is a column. ``linear`` has a row for each count, and a column for each point of
    the posterior. The four methods that the samplers call may rely on the counts being in falling
    order. `Rows` takes the derivatives by the shape from those, by differences.
    """

    name: ClassVar[str]
    symbol: ClassVar[str]  # of what the predictor is the log of
    shape_name: ClassVar[str | None]
    shape_sd: ClassVar[float]  # of the normal prior on the log of the shape
    raises_counts: ClassVar[bool]  # whether a larger predictor does

    least: int = 1

    @abstractmethod
    def predictor_terms(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """Those terms of the log-likelihood that hold the predictor. Most time is spent here."""

    @abstractmethod
    def shape_terms(self, counts: Floats, log_shape: Floats) -> Floats:
        """The others, but for a constant. They are needed only once for each distinct count."""

    @abstractmethod
    def slopes(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """The derivative of the log-likelihood by the predictor."""

    @abstractmethod
    def curvatures(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """Minus its second derivative."""

    @abstractmethod
    def logpmf(self, counts: Floats, linear: Floats, log_shape: LogShape) -> Floats:
        """The whole log-likelihood."""

    @abstractmethod
    def sf(self, counts: Floats | float, linear: Floats, log_shape: LogShape) -> Floats:
        """The chance of a larger count."""

    @abstractmethod
    def mean(self, linear: Floats, log_shape: LogShape) -> Floats:
        """The expected count, which may be infinite."""

    @abstractmethod
    def sample(self, linear: Floats, log_shape: float, rng: np.random.Generator) -> Floats:
        """A count for each predictor."""

    @property
    def shift(self) -> int:
        """What brings counts that start at 0 to those that start at 1."""
        return 1 if self.least == 0 else 0
