"""Reports: a page that opens with the finding, and beside it the figures, tables and data."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import UsageError

if TYPE_CHECKING:
    from ..analysis import Analysis
    from ..comparison import Comparison
    from ..regression import Regression


def write_report(
    result: "Analysis | Comparison | Regression",
    folder: str | os.PathLike,
    *,
    figures: Sequence[str] = (),
) -> Path:
    """Write the report of a result into ``folder``, and return the path of its page.

    Figures are saved as PNG, and also in any of ``figures``: "pdf" and "svg".
    """
    from ..analysis import Analysis
    from ..comparison import Comparison
    from .bundle import Bundle

    bundle = Bundle([figures] if isinstance(figures, str) else figures)
    if isinstance(result, Analysis):
        from .analysis import add_analysis

        add_analysis(bundle, result)
    elif isinstance(result, Comparison):
        from .comparison import add_comparison

        add_comparison(bundle, result)
    else:
        from ..regression import Regression
        from .regression import add_regression

        if not isinstance(result, Regression):
            raise UsageError("write_report takes the result of analyze, compare or regress.")
        add_regression(bundle, result)
    return bundle.write(Path(folder))
