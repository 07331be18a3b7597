"""The models that --model can name, and the rivals against which Yule–Simon is tested."""

from .distribution import Family
from .lognormal import Lognormal
from .model import Model
from .waring import Waring, WaringModel
from .yule_simon.model import YuleSimonModel
from .zeta import Zeta, ZipfMandelbrot

MODELS: dict[str, type[Model]] = {"yule-simon": YuleSimonModel, "waring": WaringModel}
# Each appears in the table of models, in the plot and in the verdict.
RIVALS: list[type[Family]] = [Zeta, ZipfMandelbrot, Waring, Lognormal]
