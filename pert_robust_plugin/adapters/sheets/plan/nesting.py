"""Which row is below which, given a depth or a WBS code for each."""

import re
from collections.abc import Sequence
from itertools import pairwise

Parents = dict[int, int]
"""A task's place among the rows → its summary's place."""

_DECIMAL_COMMA = re.compile(r",(?=\d)")


def by_depth(depths: Sequence[float | None]) -> Parents:
    """A row without a depth stands beside the row above it."""
    parents: Parents = {}
    open_rows: list[tuple[float, int]] = []
    for place, given in enumerate(depths):
        depth = given if given is not None else open_rows[-1][0] if open_rows else 10**9
        while open_rows and open_rows[-1][0] >= depth:
            open_rows.pop()
        if open_rows:
            parents[place] = open_rows[-1][1]
        open_rows.append((depth, place))
    return parents


def _with_unnumbered_headings(codes: list[str]) -> list[str]:
    """Where no row has the codes 1 and 2, those just above 1.1 and 2.1 get them, if none has a code of its own."""
    firsts = {code.rpartition(".")[0]: place for place, code in reversed(list(enumerate(codes)))}
    missing = {place - 1: code for code, place in firsts.items() if code}
    if (
        len(missing) < 2
        or not set(codes).isdisjoint(missing.values())
        or any(p < 0 or codes[p] for p in missing)
    ):
        return codes
    return [missing.get(place, code) for place, code in enumerate(codes)]


def by_code(codes: Sequence[str]) -> Parents:
    """2.1 is below the nearest 2 or 2.0. A code that neighbours share is a group's label, not a summary."""
    if not any("." in code or "," in code for code in codes):
        return {}
    codes = [
        re.sub(r"(?:\.0+)*\.?$", "", _DECIMAL_COMMA.sub(".", code)) if len(code) < 1000 else ""
        for code in codes
    ]
    codes = _with_unnumbered_headings(codes)
    labels = {"", *(code for code, after in pairwise(codes) if code == after)}
    nearest = {code: place for place, code in reversed(list(enumerate(codes)))}
    parents = {}
    for place, code in enumerate(codes):
        nearest[code] = place
        while "." in code:
            code = code.rpartition(".")[0]
            # Excel stores 2.10 as 2.1.
            own = code.rstrip("0") if code not in nearest and "." in code else code
            if own in nearest and own not in labels:
                parents[place] = nearest[own]
                break
    return parents
