"""Counting the pieces of a text, the runs of bytes between spaces, with no Python object each.

A piece of up to 8 bytes is one 64-bit integer, and NumPy counts integers by sorting them many
times faster than a dict counts strings. Longer pieces take two or four integers.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint64]  # a row for each piece, padded with zero bytes
Run = tuple[Keys, NDArray[np.int64]]  # pieces, and how often each occurs

WIDTHS = (8, 16, 32)
# Entry n of a width's table keeps the first n bytes of a key.
_MASKS = {w: (255 * np.tri(w + 1, w, -1, dtype=np.uint8)).view(np.uint64) for w in WIDTHS}
_MIXING = np.array(
    [0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0xD6E8FEB86659FD93], np.uint64
)
# Runs wait until there are this many more rows, and are then merged.
WAITING_ROWS = 300_000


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
        inside = np.frombuffer(padded, np.uint8) > 32
        edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
        starts, lengths = edges[::2], edges[1::2] - edges[::2]
        for width in WIDTHS:
            fits = lengths <= width
            here, rest = np.flatnonzero(fits), np.flatnonzero(~fits)
            # A view in which entry i is the `width` bytes from offset i.
            windows = np.ndarray(len(padded) - width + 1, f"V{width}", padded, strides=(1,))
            keys = windows[starts[here]].view(np.uint64).reshape(-1, width // 8)
            keys &= _MASKS[width].take(lengths[here], axis=0)
            self._add_run(width, _counted(keys))
            starts, lengths = starts[rest], lengths[rest]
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
                yield from zip(keys.view(f"S{width}")[:, 0].tolist(), counts.tolist(), strict=True)
        yield from self._longer.items()

    def compact(self) -> None:
        for runs in self._runs.values():
            if len(runs) > 1:
                runs[:] = [_summed(*map(np.concatenate, zip(*runs, strict=True)))]
        self._waiting = 0
        self._merged_bytes = 100 * sum(len(runs[0][1]) for runs in self._runs.values() if runs)

    def _add_run(self, width: int, run: Run) -> None:
        if len(run[1]):
            self._runs[width].append(run)
            self._waiting += len(run[1])
        if self._waiting > WAITING_ROWS:
            self.compact()

    def _add_longer(self, more: Counter[bytes]) -> None:
        self._longer_bytes += sum(100 + len(piece) for piece in more if piece not in self._longer)
        self._longer.update(more)


def _counted(keys: Keys) -> Run:
    if keys.shape[1] > 1:
        return _summed(keys, np.ones(len(keys), np.int64))
    distinct, counts = np.unique(keys[:, 0], return_counts=True)
    return distinct[:, None], counts


def _summed(keys: Keys, counts: NDArray[np.int64]) -> Run:
    """Sort by a hash to bring equal pieces together. A clash only leaves some of them apart."""
    if not len(keys):
        return keys, counts
    order = np.argsort(keys @ _MIXING[: keys.shape[1]])
    keys = keys.take(order, axis=0)
    differs = np.ones(len(keys), bool)
    differs[1:] = np.logical_or.reduce([column[1:] != column[:-1] for column in keys.T])
    firsts = np.flatnonzero(differs)
    return keys.take(firsts, axis=0), np.add.reduceat(counts[order], firsts)
