"""From each measure's answer to what a comparison finds."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..common import columns
from ..common.design import Design
from . import authors
from .agreement import RICHNESS, agreement_of
from .answers import Answer
from .groups import GroupModel, other_effects
from .question import Question
from .result import Comparison, LikelyAuthor


def with_answers(result: Comparison, answers: Sequence[Answer]) -> Comparison:
    """The measure that was asked for gives the result its own figures."""
    by = result.by
    (asked,) = (answer for answer in answers if answer.name == result.measure)
    others = other_effects(asked.effects, by, [trend.column for trend in asked.trends])
    contrasts = {answer.name: answer.contrasts(by) for answer in answers if answer.name in RICHNESS}
    return replace(
        result,
        differences=asked.differences,
        effects=asked.effects,
        groups=asked.groups,
        groups_differ=asked.groups_differ,
        group_differences=asked.group_differences,
        spread=asked.spread,
        trends=asked.trends,
        other_effects=others,
        depends_on_others=any(by in effect.columns for effect in others),
        measures=tuple(answers),
        agreement=agreement_of(contrasts),
    )


def with_groups(
    result: Comparison, question: Question, design: Design, can_tell: bool
) -> Comparison:
    records = {text.name: text.metadata for text in result.texts}
    by = question.by or next(iter(design.regressors), None)
    seed = result.settings.seed
    model = GroupModel(design, list(records.values()), by, question.author, can_tell, seed)
    warnings = [*result.warnings, *design.warnings]
    if question.author:
        warnings += columns.of_the_authors(records, question.author)
    result = _answered_by(model, question, replace(result, by=by, warnings=tuple(warnings)))
    return result if question.author else _with_a_likely_author(result, model, question)


def _answered_by(model: GroupModel, question: Question, result: Comparison) -> Comparison:
    result = replace(result, formula=question.as_formula)
    author = model.author
    by = model.by
    if author and by and authors.goes_with(model.records, author, by, model.design):
        model = replace(model, can_tell=False)
        warning = authors.of_one_for_each_group(author, by)
        result = replace(result, confounded_with=author, warnings=(*result.warnings, warning))
    by_measure = zip(result.measures, _figures(result).T, strict=True)
    return with_answers(result, [model.answer(answer, figures) for answer, figures in by_measure])


def _with_a_likely_author(result: Comparison, model: GroupModel, question: Question) -> Comparison:
    warnings = list(result.warnings)
    if model.by:
        warnings += authors.of_columns_like_the_groups(model.records, model.by, model.design)
    column = authors.likely_column(model.records, _figures(result), model.design)
    if column is None:
        return replace(result, warnings=tuple(warnings))
    allowed_for = _answered_by(
        replace(model, author=column), replace(question, author=column), result
    )
    return replace(
        result,
        likely_author=LikelyAuthor(column, _gist(allowed_for) != _gist(result), allowed_for),
        warnings=(*warnings, columns.of_an_ignored_column(model.records, column)),
    )


def _figures(result: Comparison) -> np.ndarray:
    """A row for each text, and a column for each measure."""
    return np.array([list(text.measures.values()) for text in result.texts])


def _gist(result: Comparison) -> tuple[object, ...]:
    """What its headline rests on."""
    verdict = result.agreement.verdict if result.agreement else None
    return (verdict, *(answer.finding(result.by) for answer in result.measures))
