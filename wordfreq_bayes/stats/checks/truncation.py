"""Is this list of counts only the top of a longer one?"""

import math

from ...counts import Spectrum
from ..models.yule_simon.distribution import YuleSimon
from ..models.yule_simon.mle import fixed_point_mle


def whole_from(spectrum: Spectrum, min_count: int) -> float | None:
    """The count from which a list that looks cut can be trusted; None if it looks whole."""
    lowest, sizes = spectrum.counts[0], spectrum.sizes
    # Under the model every class is larger than the next, so a clearly smaller one was cut into.
    split = len(sizes) > 1 and sizes[1] - sizes[0] > 2 * math.sqrt(sizes[0] + sizes[1])
    # The lowest classes can be empty by chance. With --min-count the user has thought of cuts.
    model = YuleSimon(fixed_point_mle(spectrum, min_count).rho or 1, min_count)
    gap = spectrum.types * model.logsf(lowest - 1) < math.log(0.1 if min_count == 1 else 0.001)
    return lowest + split if gap or split else None
