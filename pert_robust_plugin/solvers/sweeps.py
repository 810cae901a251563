"""The order in which a pass takes the arcs: in batches that NumPy can take in one step."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pert_robust_plugin.solvers.routes import Route


class Batch(NamedTuple):
    """Arcs `first` to `last` of a sweep: `depth` for each of some events, laid out as `depth` rows."""

    first: int
    last: int
    depth: int
    route: Route
    ends_level: bool


class Sweep(NamedTuple):
    """The arcs in an order that visits each after all those it depends on."""

    batches: list[Batch]
    arcs: NDArray[np.intp]
    """Positions in the graph."""
    reads: NDArray[np.intp]
    writes: NDArray[np.intp]
    task: NDArray[np.intp]
    fixed: NDArray[np.int64]
    share: NDArray[np.float64]
    """`fixed` and `share` have a row per leg."""
