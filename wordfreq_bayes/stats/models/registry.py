"""The rivals of Yule–Simon. Each appears in the table of models, the plot and the verdict."""

from .lognormal import Lognormal
from .model import Family
from .waring import Waring
from .zeta import Zeta
from .zipf_mandelbrot import ZipfMandelbrot

RIVALS: list[type[Family]] = [Zeta, ZipfMandelbrot, Waring, Lognormal]
