"""The random durations of a simulation, which can be drawn again for any of its tasks or runs."""

import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import islice
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.model import Risk
from pert_robust_plugin.model.intervals import Interval
from pert_robust_plugin.solvers.network import Indices
from pert_robust_plugin.solvers.timeline import TICKS_PER_MINUTE, Ticks, narrowest_type

Floats = NDArray[np.float64]

_DRAWS_AT_ONCE = 2**15
"""Part of what a seed means: the draws left over from each group's last word go unused."""
_FILLED_AT_ONCE = 2**16
_DRAWS_KEPT = 2**26
"""With more, they are drawn again each time that the runs are gone through."""

# A normal draw is rounded to one of `_STEPS` steps, which indexes a table of durations. Its two parts
# each stay within `_REACH` deviations, so their weighted sum stays within √2 times that.
_STEPS = 4096
_REACH = 4.4
_STEPS_PER_DEVIATION = _STEPS / (2 * 1.42 * _REACH)
_UNIFORM = -1
_MODES = 1200
"""Shapes are tabled at this many positions of the mode; halves, thirds and fifths are exact."""


class Strike(NamedTuple):
    """A risk on a plan's rows of durations."""

    risk: Risk
    tasks: Indices
    scale: Floats
    """For each of `tasks`, the ticks of duration that one unit of the impact adds."""

    def added(self, sizes: Floats) -> Ticks:
        """A row per task and a column per size."""
        return np.rint(self.scale[:, None] * sizes).astype(np.int64)


class Randomness(NamedTuple):
    runs: int
    seed: int
    correlation: float
    triangular: bool


class Block(NamedTuple):
    """The random numbers of some runs."""

    runs: Indices
    common: NDArray[np.int32]
    """Each run's common factor, in steps."""
    words: NDArray[np.uint16]
    """A row per task and a column per run."""

    @classmethod
    def joined(cls, blocks: Sequence["Block"]) -> "Block":
        if len(blocks) == 1:
            return blocks[0]
        return cls(*(np.concatenate(parts, axis=-1) for parts in zip(*blocks, strict=True)))

    def part(self, columns: slice | Indices) -> "Block":
        words = self.words[:, columns] if isinstance(columns, slice) else self.words.take(columns, axis=1)
        return Block(self.runs[columns], self.common[columns], words)


class Draws:
    """Tasks are tied together by one common normal factor. Each risk has a stream of its own, keyed by its name.

    So a change to one estimate or one risk leaves every other draw as it was, and a comparison has no noise.
    """

    def __init__(
        self, intervals: Sequence[Interval], strikes: Sequence[Strike], rows: int, randomness: Randomness
    ) -> None:
        """`rows` beyond the `intervals` take no time unless a risk strikes them."""
        self.runs, self._seed, correlation, self._triangular = randomness
        self.strikes, self.rows = strikes, rows
        ticks = np.array(intervals, np.float64) * TICKS_PER_MINUTE
        worst, low, mode = ticks[:, 1], ticks[:, 2], ticks[:, 3]
        width = worst - low
        impacts = (
            max(-own.risk.impact.least, own.risk.impact.most) * own.scale.max(initial=0) for own in strikes
        )
        self.dtype = narrowest_type(worst.max() + sum(impacts))
        self._low = np.rint(low).astype(self.dtype)[:, None]
        self._width = (np.rint(worst) - np.rint(low)).astype(np.float32)[:, None]
        shapes = np.rint(np.clip((mode - low) / np.where(width > 0, width, np.nan), 0, 1) * _MODES)
        distinct, row = np.unique(np.nan_to_num(shapes, nan=_UNIFORM).astype(int), return_inverse=True)
        tables = [_share_at_each_step(shape, self._triangular) for shape in distinct.tolist()]
        self._quantiles = np.concatenate(tables)
        self._middle_step = (row * _STEPS + _STEPS // 2).astype(np.int32)[:, None]
        self._own = np.rint(_normal_steps() * np.sqrt(1 - correlation)).astype(np.int32)
        self._common = np.sqrt(correlation) * _STEPS_PER_DEVIATION
        self._kept: dict[int, list[Block]] = {}

    def blocks(self, together: int, width: int) -> Iterator[Block]:
        """Every run, at most `width` at a time. The draws depend on how many are drawn `together`."""
        draws = iter(self._kept.get(together) or self._drawn(together))
        while several := list(islice(draws, max(1, width // together))):
            drawn = Block.joined(several)
            for column in range(0, len(drawn.runs), width):
                yield drawn.part(slice(column, column + width))

    def _drawn(self, together: int) -> Iterator[Block]:
        generator, kept = np.random.Generator(np.random.SFC64(self._seed)), []
        for first in range(0, self.runs, together):
            runs = np.arange(first, min(first + together, self.runs))
            common = np.clip(generator.standard_normal(len(runs)), -_REACH, _REACH) * self._common
            drawn = Block(runs, np.rint(common).astype(np.int32), self._words(generator, len(runs)))
            if len(self._low) * self.runs <= _DRAWS_KEPT:
                kept.append(drawn)
            yield drawn
        self._kept[together] = kept

    def durations(self, block: Block, out: Ticks | None = None) -> Ticks:
        """A row per task and a column per run."""
        durations = np.empty((self.rows, len(block.runs)), self.dtype) if out is None else out
        durations[len(self._low) :] = 0
        for rows in self._row_groups(len(block.runs), _FILLED_AT_ONCE):
            self._fill(durations[rows], rows, block)
        for number, strike in enumerate(self.strikes):
            sizes = self.sizes(number, block.runs)
            struck = np.flatnonzero(sizes)
            durations[np.ix_(strike.tasks, struck)] += strike.added(sizes[struck])
        return durations

    def of_tasks(self, together: int, tasks: Indices) -> Ticks:
        """What some tasks draw in every run, before any risk."""
        drawn = np.empty((len(tasks), self.runs), self.dtype)
        for block in self.blocks(together, together):
            self._fill(drawn[:, block.runs[0] : block.runs[-1] + 1], tasks, block)
        return drawn

    def sizes(self, strike: int, runs: Indices) -> Floats:
        """A risk's impact in some runs: 0 where it does not happen."""
        sizes: Floats = self._sizes[strike][runs]
        return sizes

    @cached_property
    def _sizes(self) -> list[Floats]:
        drawn, namesakes = [], Counter[str]()
        for risk, _, _ in self.strikes:
            name = risk.name or risk.id
            namesakes[name] += 1
            key = [self._seed, zlib.crc32(name.encode(errors="replace")), namesakes[name]]
            generator = np.random.Generator(np.random.SFC64(key))
            chance, rank = generator.random((2, self.runs))
            impact, shape = risk.impact, _UNIFORM
            if impact.likely is not None and impact.most > impact.least:
                shape = round((impact.likely - impact.least) / (impact.most - impact.least) * _MODES)
            size = impact.least + (impact.most - impact.least) * _quantiles(shape, rank, self._triangular)
            drawn.append(np.where(chance < risk.probability, size, 0))
        return drawn

    def _words(self, generator: np.random.Generator, runs: int) -> NDArray[np.uint16]:
        """Four 16-bit draws from each random word: several times as fast as drawing normals."""
        words = np.empty((len(self._low), runs), np.uint16)
        for rows in self._row_groups(runs, _DRAWS_AT_ONCE):
            own = words[rows].reshape(-1)
            own[:] = generator.bit_generator.random_raw(-(-len(own) // 4)).view(np.uint16)[: len(own)]
        return words

    def _row_groups(self, runs: int, cells: int) -> Iterator[slice]:
        tasks, together = len(self._low), max(1, cells // runs)
        return (slice(first, min(first + together, tasks)) for first in range(0, tasks, together))

    def _fill(self, out: Ticks, rows: slice | Indices, block: Block) -> None:
        # No index is out of range, and wrapping is quicker than checking.
        steps = self._own.take(block.words[rows], mode="wrap")
        steps += block.common
        steps += self._middle_step[rows]
        shares = self._quantiles.take(steps, mode="wrap")
        shares *= self._width[rows]
        out[...] = np.rint(shares, out=shares)
        out += self._low[rows]


@cache
def _normal_cdf() -> Floats:
    """At each step."""
    cdf = NormalDist(_STEPS // 2, _STEPS_PER_DEVIATION).cdf
    return np.array([cdf(step) for step in range(_STEPS)])


@cache
def _normal_steps() -> Floats:
    """65,536 equally likely values of a standard normal, in steps."""
    return np.interp((np.arange(2**16) + 0.5) / 2**16, _normal_cdf(), np.arange(_STEPS) - _STEPS // 2)


@lru_cache(256)
def _share_at_each_step(shape: int, triangular: bool) -> NDArray[np.float32]:
    return _quantiles(shape, _normal_cdf(), triangular).astype(np.float32)


def _quantiles(shape: int, ranks: Floats, triangular: bool) -> Floats:
    """The share of its range that a duration takes at each rank from 0 to 1."""
    if shape == _UNIFORM:
        return ranks
    mode = shape / _MODES
    if triangular:
        return np.where(ranks < mode, np.sqrt(ranks * mode), 1 - np.sqrt((1 - ranks) * (1 - mode)))
    # Beta-PERT. Integrating the density is accurate to 1e-5 of the range, and far quicker than SciPy's inverse.
    edges = np.linspace(0, 1, 2049)
    middles = (edges[1:] + edges[:-1]) / 2
    mass = np.cumsum(middles ** (4 * mode) * (1 - middles) ** (4 * (1 - mode)))
    return np.interp(ranks, np.concatenate([[0], mass / mass[-1]]), edges)
