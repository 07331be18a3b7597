"""The word list as a report, which the app shows."""

from dataclasses import replace
from functools import partial

from ... import __version__
from ...corpus import Corpus
from ...errors import WordfreqError
from ...report.exports import counts_csv
from ...report.records import FORMAT, plain
from ...report.section import Paragraph, Report, Section
from ..common.facts import source_facts, translated
from ..common.word_table import word_table
from ..common.wording import size
from .task import as_document

PAGE_ROWS = 50


def describe(corpus: Corpus) -> Report:
    counts = corpus.counts
    if counts is None:
        raise WordfreqError(f"{corpus.name} has counts but no words, so there is no list to show.")
    corpus = replace(corpus, order=None, documents=())  # the report may outlive the text
    source = corpus.provenance()
    found = size(corpus.spectrum, corpus.items)
    table = partial(word_table, counts, corpus.items, corpus.spectrum.tokens, PAGE_ROWS)
    return Report(
        title=f"The {corpus.items} of {corpus.title}",
        subtitle="From the commonest to the rarest",
        opening="",
        sections=[
            Section("", [Paragraph(f"{found}.", "headline"), translated([source])]),
            Section("", [table]),
        ],
        document=lambda: plain({"format": FORMAT, **as_document(corpus)}),
        files=lambda: {"counts.csv": counts_csv(counts)},
        methods=f"We counted {corpus.title} with wordfreq-bayes {__version__}, which read it as "
        f"{corpus.read_as}. It has {found}.",
        facts=source_facts(source),
        warnings=corpus.warnings,
    )
