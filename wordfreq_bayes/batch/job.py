"""What a worker does: one item to one row. A row depends on nothing but its item and the job."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..analysis import Analysis, analyze_corpus
from ..cautions import data_warnings, prior_warnings
from ..errors import WordfreqError, WriteError, first_line
from ..settings import Settings
from ..sources.options import ReadOptions
from ..sources.read import read
from ..stats.models.yule_simon.exact import exact_posterior
from ..stats.models.yule_simon.mle import fixed_point_mle
from .selection import Item


@dataclass(frozen=True)
class Row:
    """``mean``, ``lower`` and ``upper`` are the exact posterior's. New fields need defaults."""

    source: str
    status: str
    reason: str = ""
    title: str = ""
    tokens: int | None = None
    types: int | None = None
    mean: float | None = None
    lower: float | None = None
    upper: float | None = None
    mle: float | None = None
    se: float | None = None
    read_as: str = ""
    warnings: Sequence[str] = ()
    # Kept only in a small batch, for ρ at equal length: the counts, then the class sizes.
    spectrum: Sequence[Sequence[float]] = field(default=(), repr=False)


def failed(item: Item, reason: str) -> Row:
    return Row(item.source, "failed", reason.encode(errors="replace").decode())


@dataclass(frozen=True)
class Pages:
    """Where each item's own report goes, and the function that writes it."""

    folder: Path
    write: Callable[[Analysis, Path], object]
    variant: str = ""  # whatever else changes the files, such as the figures' formats


@dataclass(frozen=True)
class Job:
    options: ReadOptions
    settings: Settings
    pages: Pages | None = None
    keep_spectra: bool = False

    def __call__(self, items: Sequence[Item]) -> list[Row]:
        return [self._row_or_failure(item) for item in items]

    def _row_or_failure(self, item: Item) -> Row:
        try:
            return self._row(item)
        except WriteError:
            raise
        except WordfreqError as error:
            return failed(item, str(error))
        except Exception as error:  # even a fault of ours must not stop the other items
            return failed(item, f"Unexpected {type(error).__name__}: {first_line(error)}.")

    def _row(self, item: Item) -> Row:
        settings, least = self.settings, self.settings.min_count
        corpus = read(item.source, self.options, bool(self.pages) and settings.checks)
        spectrum = corpus.spectrum.at_least(least)
        if self.pages:
            analysis = analyze_corpus(corpus, settings)
            self.pages.write(analysis, self.pages.folder / item.folder)
            exact, mle, warnings = analysis.exact, analysis.mle, analysis.warnings
        else:
            exact, mle = (
                exact_posterior(spectrum, settings.prior, least),
                fixed_point_mle(spectrum, least),
            )
            warnings = (*data_warnings(corpus, least), *prior_warnings(exact, mle))
        whole = corpus.spectrum
        return Row(
            source=item.source,
            status="ok",
            title=corpus.title if corpus.title != corpus.name else "",
            tokens=spectrum.tokens,
            types=spectrum.types,
            mean=exact.mean,
            lower=exact.interval[0],
            upper=exact.interval[1],
            mle=mle.rho,
            se=mle.se,
            read_as=corpus.read_as,
            warnings=warnings,
            spectrum=(whole.counts.tolist(), whole.sizes.tolist()) if self.keep_spectra else (),
        )
