from typing import Any

import click

from ..errors import WordfreqError
from ..report.table import on_one_line
from ..sources.options import ReadOptions
from . import flags
from .output import Output, warn


@click.command()
@flags.sources
@flags.listing
@flags.seed
@flags.reading
@flags.choice("--to", ["csv", "tfl", "spc"], "CSV, or zipfR's word list or spectrum.")
def count(
    sources: tuple[str, ...], to: str, options: ReadOptions, seed: int, output: Output
) -> None:
    """Print each word with its count, most frequent first.

    SOURCE is anything that `analyze` takes. Several make one corpus.
    """
    from ..report import exports
    from ..sources.read import read
    from ..sources.resolve import resolve

    corpus = read(resolve(sources), options)
    counts, spectrum = corpus.counts, corpus.spectrum

    def text() -> str:
        if to == "spc":
            return exports.spectrum_file(spectrum)
        if counts is None:
            raise WordfreqError(
                f"{sources[0]} has counts but no words. --to spc prints its spectrum."
            )
        return exports.counts_csv(counts) if to == "csv" else exports.type_frequency_list(counts)

    def document() -> dict[str, Any]:
        classes = zip(spectrum.counts, spectrum.sizes, strict=True)
        return {
            "source": corpus.provenance(),
            "types": spectrum.types,
            "tokens": spectrum.tokens,
            "counts": counts,
            "spectrum": [[int(count), int(size)] for count, size in classes],
            "warnings": corpus.warnings,
        }

    output.listing(f"counts.{to}", text, document)
    click.echo(on_one_line(f"Read as {corpus.read_as}."), err=True)
    warn(corpus.warnings)
    if to == "tfl" and counts and "NA" in counts:
        warn(["R reads the word NA as a gap, so zipfR will not load this list. Use --to spc."])
