"""The sections of a comparison that are about groups of texts."""

from collections.abc import Sequence
from functools import partial

from ...report.numbers import decimals_for, number, span
from ...report.section import OnlyBrief, Paragraph, Plot, Section
from ...report.table import Table, ends_of
from ...system.files import safe_name
from ..common.wording import nouns, symbol
from . import group_wording as words
from . import plots
from .result import ComparisonRecord, Difference

_CLEAR = {True: "yes", False: "no", None: "cannot tell"}


def findings(result: ComparisonRecord) -> list[str]:
    """The answer for the column that was asked about comes first."""
    if not result.by:
        return []
    trends = sorted(result.trends, key=lambda trend: trend.column != result.by)
    of_groups = [words.answer(result), words.reservation(result)] if result.groups else []
    of_trends = [words.trend(result, trend) for trend in trends]
    has_others = len(result.effects) > max(len(result.groups), 2)
    others = "The formula's other terms are held equal in this. " * has_others
    return list(
        filter(
            None,
            [*of_groups, *of_trends, words.other_effects(result), others + words.spread(result)],
        )
    )


def differences_table(pairs: Sequence[Difference], places: int, name: str) -> Table:
    rows = [
        [d.a, d.b, number(d.mean, places), span(d.interval, places), _CLEAR[d.clear]] for d in pairs
    ]
    return Table(["A", "B", "A − B", "95% interval", "Clear?"], rows, 2, name)


def _groups(result: ComparisonRecord) -> Section | None:
    if not result.groups:
        return None
    places, groups = words.decimals(result), result.groups
    if len(groups) > plots.MOST_IN_LEGEND:
        groups = tuple(sorted(groups, key=lambda group: -group.mean))
    rows = [
        [g.name, f"{g.texts:,}", number(g.mean, places), span(g.interval, places)] for g in groups
    ]
    sources = f"{nouns(result.items).source.capitalize()}s"
    table = Table([str(result.by), sources, symbol(result), "95% interval"], rows, name="groups")
    return Section("The groups", [OnlyBrief(ends_of(table)), plots.by_group(result, groups), table])


def _trends(result: ComparisonRecord) -> Section:
    figures = [
        Plot(
            f"trend-{place}-{safe_name(trend.column)}",
            f"{symbol(result)} by {trend.column}: each {nouns(result.items).source}, and the "
            "model's average with its 95% interval.",
            partial(plots.trend, comparison=result, along=trend),
        )
        for place, trend in enumerate(result.trends, 1)
    ]
    return Section("The trend", figures)


def _model(result: ComparisonRecord) -> Section | None:
    if not result.formula:
        return None
    rows = [
        [e.name, number(e.mean, places), number(e.sd, places), span(e.interval, places)]
        for e in result.effects
        for places in [decimals_for(e.sd)]
    ]
    effects = Table(["Coefficient", "Mean", "SD", "95% interval"], rows, name="effects")
    model = (
        f"The formula is {result.formula}. Each figure is normal around its prediction, with its "
        "own standard error and a further spread that is estimated. The prior is flat on the "
        "coefficients, and half-normal on each spread, with the SD of the figures as its scale."
    )
    pairs = result.group_differences
    table = differences_table(pairs, words.decimals(result), "group-differences") if pairs else None
    spread = None if result.by else OnlyBrief(words.spread(result))
    note = Paragraph(words.spread(result), "note")
    return Section("The model behind this", [model, effects, note, spread, table], folded=True)


SECTIONS = (_groups, _trends, _model)
