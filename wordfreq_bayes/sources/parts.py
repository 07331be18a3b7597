"""Parts of a corpus that has been read with its documents, so that it need not be read again."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from ..corpus import Corpus
from .choice.sieve import Sieve
from .options import ReadOptions
from .raw.archives import unpacked_name
from .read import files_of
from .remote.novels import Edition
from .resolve import Source

_OF_THE_WHOLE = ("files", "file_count")


def narrowed(corpus: Corpus, where: Sequence[str], decimal: str | None) -> Corpus:
    """The documents that --where would have kept."""
    sieve = Sieve(where, decimal)
    places = [at for at, each in enumerate(corpus.documents) if sieve.keeps(each.metadata)]
    subset = sieve.subset(corpus.name)
    if subset is None:
        return corpus
    part = corpus.subset(places)
    return replace(
        part,
        read_as=f"{part.read_as}; {subset.in_words()}",
        details=_less_the_files(part) | {"subset": asdict(subset)},
        warnings=(*part.warnings, *sieve.warnings()),
    )


def by_source(
    corpus: Corpus, sources: Sequence[Source], options: ReadOptions
) -> dict[Source, Corpus]:
    """A corpus for each of the ``sources`` from which it was read, if that gave it any words."""
    records = {record.get("file"): record for record in corpus.details.get("files", ())}
    _, separator, rules = corpus.read_as.partition("; ")  # they hold for every source
    corpora = {}
    for source in sources:
        names = _names_of(source, options)
        places = _places_of(corpus, names)
        if not any(corpus.documents[place].tokens for place in places):
            continue
        part = corpus.subset(places)
        own = [records[name] for name in names if name in records]
        record = own[0] if len(own) == 1 else {}
        read_as = part.documents[0].read_as if record else f"{len(places):,} texts as one corpus"
        corpora[source] = replace(
            part,
            name=source.name,
            title=record.get("title", source.name),
            read_as=f"{read_as}{separator}{rules}",
            details=_less_the_files(part) | record,
        )
    return corpora


def has_a_file_for_each_text(
    corpus: Corpus, sources: Sequence[Source], options: ReadOptions
) -> bool:
    """As against rows of tables, or members of archives."""
    names = {name for source in sources for name in _names_of(source, options)}
    return all(document.name in names for document in corpus.documents)


def _names_of(source: Source, options: ReadOptions) -> set[str]:
    """Those that its files have among the documents."""
    files = files_of(source, options)
    names = {*files, *map(unpacked_name, files)}
    if isinstance(source, Edition):
        names.add(source.name)  # of its bundled counts
    return names


def _places_of(corpus: Corpus, files: set[str]) -> list[int]:
    """A row or an archive's member has its file's name, a stroke and its own."""
    within = tuple(f"{file}/" for file in files)
    names = (document.name for document in corpus.documents)
    return [at for at, name in enumerate(names) if name in files or name.startswith(within)]


def _less_the_files(part: Corpus) -> dict[str, Any]:
    return {name: value for name, value in part.details.items() if name not in _OF_THE_WHOLE}
