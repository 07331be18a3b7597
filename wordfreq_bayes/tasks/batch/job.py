"""What a worker does: one item to one row. A row depends on nothing but its item and the job."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ... import __version__
from ...errors import WordfreqError, WriteError, first_line
from ...report.findings.cautions import prior_warnings
from ...settings import Settings
from ...sources.options import ReadOptions
from ...sources.read import read
from ..analyze import analyze_sources
from ..fitting import fit_corpus
from ..presenting import write_report
from .selection import Item

# Raise it with any change that gives some source other counts or estimates. A resumed batch
# then computes its older rows again.
METHOD = 1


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
    # What computed it. The defaults are for stored rows that do not say.
    version: str = "0.1.0"
    method: int = 1


def failed(item: Item, reason: str) -> Row:
    return Row(item.key, "failed", reason.encode(errors="replace").decode(), version=__version__)


@dataclass(frozen=True)
class Pages:
    """Where each item's own report goes, and the further formats of its figures."""

    folder: Path
    figures: Sequence[str] = ()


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
            return failed(item, error.message)
        except Exception as error:  # even a fault of ours must not stop the other items
            return failed(item, f"Unexpected {type(error).__name__}: {first_line(error)}.")

    def _row(self, item: Item) -> Row:
        if self.pages:
            analysis = analyze_sources([item.source], self.options, self.settings)
            write_report(analysis, self.pages.folder / item.folder, figures=self.pages.figures)
            source, whole, warnings = analysis.source, analysis.uncut, analysis.warnings
            spectrum, exact, mle = analysis.spectrum, analysis.exact, analysis.mle
        else:
            corpus = read([item.source], self.options)
            (spectrum, exact, mle), doubts = fit_corpus(corpus, self.settings)
            source, whole = corpus.provenance(), corpus.spectrum
            warnings = (*doubts, *prior_warnings(exact, mle))
        return Row(
            source=item.key,
            status="ok",
            title=source["title"] if source["title"] != source["name"] else "",
            tokens=spectrum.tokens,
            types=spectrum.types,
            mean=exact.mean,
            lower=exact.interval[0],
            upper=exact.interval[1],
            mle=mle.rho,
            se=mle.se,
            read_as=source["read_as"],
            warnings=warnings,
            spectrum=(whole.counts.tolist(), whole.sizes.tolist()) if self.keep_spectra else (),
            version=__version__,
            method=METHOD,
        )
