"""The report of a comparison at equal length."""

from ..results.comparison import ComparisonRecord
from .exports import frame_csv
from .facts import model_facts
from .findings import texts as words
from .numbers import number, span
from .plots import texts as plots
from .section import Brief, Paragraph, Plot, Report, Section
from .table import Table

PAIRS_IN_VIEW = 10


def describe(result: ComparisonRecord) -> Report:
    texts, subsamples = result.texts, max(text.subsamples for text in result.texts)
    return Report(
        title=f"{len(texts)} texts at equal length",
        subtitle="The Yule–Simon parameter ρ, compared fairly",
        opening="\n".join(f"{text.name} was read as {text.source['read_as']}." for text in texts),
        sections=[section(result) for section in (_finding, _texts, _length, _pairs)],
        document=result.to_dict,
        files=lambda: {"texts.csv": frame_csv(result.to_frame().reset_index())},
        facts=[
            *((text.name, text.source["read_as"]) for text in texts),
            ("Subsamples", f"up to {subsamples} a text, of tokens drawn without replacement"),
            *model_facts(**vars(result.settings)),
        ],
        warnings=result.warnings,
    )


def _finding(result: ComparisonRecord) -> Section:
    meaning = (
        f"{words.HIGHER_RHO} Longer texts were cut down by drawing tokens at random, and the "
        "intervals include the noise of that."
    )
    lengths = words.differing_lengths([text.whole["tokens"] for text in result.texts])
    return Section(
        "", [Brief(Paragraph(words.ranking(result), "headline")), meaning, Brief(lengths)]
    )


def _texts(result: ComparisonRecord) -> Section:
    places, texts = words.decimals(result), result.texts
    header = ["Text", "ρ at equal length", "95% interval", "Types", "Whole: tokens", "Whole: ρ"]
    rows = [
        [
            t.name,
            number(t.mean, places),
            span(t.interval, places),
            number(t.types, 0),
            number(t.whole["tokens"], 0),
            number(t.whole["mean"], max(places, 3)),
        ]
        for t in texts
    ]
    series = {
        "Whole text": [(t.whole["mean"], *t.whole["interval"]) for t in texts],
        f"At {result.tokens:,} tokens": [(t.mean, *t.interval) for t in texts],
    }
    names = [text.name for text in texts]
    plot = plots.intervals("Each text at the common length, and whole.", names, series)
    return Section("", [Brief(Table(header, rows, name="texts")), plot])


def _length(result: ComparisonRecord) -> Section:
    rho = Plot(
        "rho-by-length",
        "ρ in random subsamples of each length, with 95% intervals. The dot is the whole text.",
        lambda axes: plots.curves(axes, result, "mean", "ρ"),
    )
    vocabulary = Plot(
        "vocabulary-by-length",
        "The number of distinct words in those subsamples.",
        lambda axes: plots.curves(axes, result, "types", "Vocabulary (types)"),
    )
    return Section("Length matters", [rho, vocabulary])


def _pairs(result: ComparisonRecord) -> Section:
    places = words.decimals(result)
    rows = [
        [d.a, d.b, number(d.mean, places), span(d.interval, places), "yes" if d.clear else "no"]
        for d in result.differences
    ]
    table = Table(["A", "B", "A − B", "95% interval", "Clear?"], rows, 2, "differences")
    note = Paragraph(
        "A difference is called clear if its interval leaves out 0. The intervals treat words as "
        "independent draws, so they speak of these texts and not of their authors.",
        "note",
    )
    return Section("Each pair's difference", [Brief(table), note], len(rows) > PAIRS_IN_VIEW)
