"""What is doubtful about a batch's rows, taken together."""

from collections.abc import Iterator

from ..common.basis import length_for_a_corpus
from ..common.wording import nouns, of_no_repeats
from .result import Batch


def of_the_rows(result: Batch, asked_tokens: int | None) -> Iterator[str]:
    done = [row for row in result.rows if row["status"] == "ok"]
    lengths = [row["tokens"] for row in done]
    if done and asked_tokens and not result.equal_tokens and max(lengths) < asked_tokens:
        yield (
            f"No {nouns(result.items).source} reaches a length of {asked_tokens:,}, so none has a "
            f"figure at equal length. Try --tokens {length_for_a_corpus(lengths)}."
        )
    if unrepeated := [row["name"] for row in done if row["mtld"] and row["ttr"] == 1]:
        yield of_no_repeats(unrepeated)
