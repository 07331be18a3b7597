"""Counting the pieces of a text, the runs of bytes between spaces, with no Python object each.

A piece of up to 8 bytes is one 64-bit integer, and NumPy counts integers by sorting them many
times faster than a dict counts strings. Longer pieces take two or four integers.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint64]  # a row for each piece, padded with zero bytes


class Run(NamedTuple):
    keys: Keys
    counts: NDArray[np.int64]  # how often each occurs


WIDTHS = (8, 16, 32)
# Entry n of a width's table keeps the first n bytes of a key.
_MASKS = {
    width: (0xFF * np.tri(width + 1, width, -1, dtype=np.uint8)).view(np.uint64) for width in WIDTHS
}
# Large odd numbers, which hash a key of up to four integers to one.
_MIXING = np.array(
    [0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0xD6E8FEB86659FD93], np.uint64
)
# Runs wait until there are this many more rows, and are then merged.
WAITING_ROWS = 300_000
_BYTES_AN_OBJECT = 100  # with its entry in a dict


@dataclass
class Pieces:
    _runs: dict[int, list[Run]] = field(default_factory=lambda: {width: [] for width in WIDTHS})
    _longer: Counter[bytes] = field(default_factory=Counter)
    _waiting: int = 0
    _merged_bytes: int = 0
    _longer_bytes: int = 0

    @property
    def size(self) -> int:
        """Roughly the bytes that the distinct pieces would take as Python objects."""
        return self._merged_bytes + self._longer_bytes

    def add(self, block: bytes) -> None:
        """Count the pieces of ``block``. Spaces and control characters part them."""
        padded = b"".join([b" ", block, b" " * WIDTHS[-1]])
        inside = np.frombuffer(padded, np.uint8) > ord(" ")
        edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
        starts = edges[::2]
        lengths = edges[1::2] - starts
        for width in WIDTHS:
            fits = lengths <= width
            fitting = np.flatnonzero(fits)
            keys = _keys(padded, starts[fitting], lengths[fitting], width)
            self._add_run(width, _counted(keys))
            longer = np.flatnonzero(~fits)
            starts = starts[longer]
            lengths = lengths[longer]
        spans = zip(starts.tolist(), lengths.tolist(), strict=True)
        self._add_longer(Counter(padded[start : start + length] for start, length in spans))

    def merge(self, other: "Pieces") -> None:
        for width, runs in other._runs.items():
            for run in runs:
                self._add_run(width, run)
        self._add_longer(other._longer)

    def items(self) -> Iterator[tuple[bytes, int]]:
        """Each piece with its count. Rarely a piece comes twice, with its count in two parts."""
        self.compact()
        for width, runs in self._runs.items():
            for keys, counts in runs:
                pieces = keys.view(f"S{width}")[:, 0].tolist()
                yield from zip(pieces, counts.tolist(), strict=True)
        yield from self._longer.items()

    def compact(self) -> None:
        rows = 0
        for runs in self._runs.values():
            if len(runs) > 1:
                keys = np.concatenate([run.keys for run in runs])
                counts = np.concatenate([run.counts for run in runs])
                runs[:] = [_summed(keys, counts)]
            rows += sum(len(run.keys) for run in runs)
        self._waiting = 0
        self._merged_bytes = _BYTES_AN_OBJECT * rows

    def _add_run(self, width: int, run: Run) -> None:
        if len(run.keys):
            self._runs[width].append(run)
            self._waiting += len(run.keys)
        if self._waiting > WAITING_ROWS:
            self.compact()

    def _add_longer(self, more: Counter[bytes]) -> None:
        new = (piece for piece in more if piece not in self._longer)
        self._longer_bytes += sum(_BYTES_AN_OBJECT + len(piece) for piece in new)
        self._longer.update(more)


def _keys(padded: bytes, starts: NDArray[np.intp], lengths: NDArray[np.intp], width: int) -> Keys:
    # A view in which entry i is the `width` bytes from offset i.
    windows = np.ndarray(len(padded) - width + 1, f"V{width}", padded, strides=(1,))
    keys = windows[starts].view(np.uint64).reshape(-1, width // 8)
    keys &= _MASKS[width].take(lengths, axis=0)
    return keys


def _counted(keys: Keys) -> Run:
    if keys.shape[1] > 1:
        return _summed(keys, np.ones(len(keys), np.int64))
    distinct, counts = np.unique(keys[:, 0], return_counts=True)
    return Run(distinct[:, None], counts)


def _summed(keys: Keys, counts: NDArray[np.int64]) -> Run:
    """Sort by a hash to bring equal pieces together. A clash only leaves some of them apart."""
    if not len(keys):
        return Run(keys, counts)
    order = np.argsort(keys @ _MIXING[: keys.shape[1]])
    keys = keys.take(order, axis=0)
    differs = np.ones(len(keys), bool)
    differs[1:] = np.logical_or.reduce([column[1:] != column[:-1] for column in keys.T])
    firsts = np.flatnonzero(differs)
    return Run(keys.take(firsts, axis=0), np.add.reduceat(counts[order], firsts))
