"""A table that stands in for a calendar's arithmetic, where many times are converted at once."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Values: TypeAlias = NDArray[np.signedinteger[Any]]

_FEWEST_VALUES = 512
_MOST_CELLS = 2**18


class _Table(NamedTuple):
    """In cell `first + i` the function is `base[i] + slope[i] * x`."""

    first: int
    base: _Values
    slope: _Values | None
    """None if it is 1 throughout."""


class Lookup:
    """For a function that is a straight line from each multiple of `grain` up to the next."""

    def __init__(self, grain: int) -> None:
        self._grain = grain
        self._table = _Table(0, np.empty(0, np.int64), None)

    def apply(self, function: Callable[[_Values], _Values], values: _Values) -> _Values:
        """`function(values)`. The table grows to cover them, within reason."""
        if values.size < _FEWEST_VALUES:
            return function(values)
        cells = values // self._grain
        if (table := self._covering(function, int(cells.min()), int(cells.max()) + 1)) is None:
            return function(values)
        rows = np.subtract(cells, table.first, dtype=np.intp)
        results: _Values = table.base.take(rows)
        results += values if table.slope is None else table.slope.take(rows) * values
        return results

    def _covering(self, function: Callable[[_Values], _Values], first: int, stop: int) -> _Table | None:
        # Threads share this, so a table is read once and replaced whole.
        table = self._table
        if table.first <= first and stop <= table.first + len(table.base):
            return table
        first, stop = min(first, table.first), max(stop, table.first + len(table.base))
        if stop - first > _MOST_CELLS:
            return None
        spare = (stop - first) // 4
        corners = np.arange(first - spare, stop + spare, dtype=np.int64) * self._grain
        at_corners = function(corners)
        slope = function(corners + 1) - at_corners
        base = at_corners - slope * corners
        self._table = table = _Table(first - spare, base, None if slope.all() else slope.astype(np.int8))
        return table
