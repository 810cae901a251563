"""One open plan. It lives in the server, so a reload or a second tab finds all that was typed."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from pert_robust_plugin.analysis.checks.check import check_plan
from pert_robust_plugin.analysis.checks.result import PlanCheck
from pert_robust_plugin.analysis.status_date import with_status_date
from pert_robust_plugin.analysis.track_record.record import Record
from pert_robust_plugin.api.history import history_of
from pert_robust_plugin.api.options import ANALYSING
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import OpenedPlan, open_plan, read_with
from pert_robust_plugin.app.choices import Choices
from pert_robust_plugin.app.offered import OFFERED, checked
from pert_robust_plugin.app.typed_ranges import RangedPlan, ranged
from pert_robust_plugin.app.typed_risks import RiskedPlan, risked
from pert_robust_plugin.app.work import Memo, Work
from pert_robust_plugin.model.intervals import has_estimate
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

ASSUMED_OVERRUN = 0.5
HISTORY = "finished plans"
"""The folder in which the command looks for the files that were given as history."""
READ_WITH = frozenset(own.name for own in fields(ReadOptions))


class Session:
    """The methods take the `Choices` that their request began with, so each answer is of one moment."""

    def __init__(self, id: str, file: LoadedFile, choices: Choices, path: Path | None = None) -> None:
        self.id, self.file, self.choices, self.path = id, file, choices, path
        """`path` is known only for the plan that the app was started with."""
        self.has_config = False
        """A `pert-robust.toml` gave the first choices, and must not give a command any that were taken back."""
        self.work = Work()
        self.stopped = False
        """The user stopped the work, which is not begun again until they ask or change something."""
        self.saved: dict[str, object] = {}
        """The "ranges" and the "risks" as they were last downloaded."""
        self.not_restored: frozenset[str] = frozenset()
        """The keywords of what a saved workbook was made with, but could not bring back."""
        self._lock = threading.Lock()
        self._opened: Memo[OpenedPlan] = Memo()
        self._ranged: Memo[RangedPlan] = Memo()
        self._risked: Memo[RiskedPlan] = Memo()
        self._checked: Memo[PlanCheck] = Memo()
        self._history: Memo[Record] = Memo()

    def change(self, changed: Callable[[Choices], Choices]) -> Choices:
        """Changes apply in turn to the latest choices, so two tabs never overwrite each other."""
        with self._lock:
            choices = changed(self.choices)
            if choices != self.choices:
                self.choices, self.stopped = replace(choices, revision=self.choices.revision + 1), False
                self.work.cancel()
            return self.choices

    @property
    def has_unsaved_work(self) -> bool:
        typed = {"ranges": self.choices.ranges, "risks": self.choices.risks}
        return any(own and own != self.saved.get(name) for name, own in typed.items())

    def still_missing(self, choices: Choices) -> list[str]:
        """The labels of those that were not restored, and have not been given again."""
        stored = self.opened(choices).plan.stored_options
        given = {**stored, **_given(choices.options), **choices.files, "risks": choices.risks}
        return sorted(ANALYSING[name].label for name in self.not_restored if not given.get(name))

    def is_read(self, choices: Choices) -> bool:
        return self._opened.has(_reading(choices))

    def is_checked(self, choices: Choices) -> bool:
        return self._checked.has(_checked_with(choices))

    def opened(self, choices: Choices) -> OpenedPlan:
        reading = _reading(choices)
        return self._opened.get(reading, lambda: _as_restored(open_plan(self.file, Settings(reading))))

    def read_with(self, choices: Choices) -> ReadOptions:
        """What a command would read the estimates and risks with."""
        return read_with(self.opened(choices).plan, Settings(_reading(choices)))

    def ranged(self, choices: Choices) -> RangedPlan:
        inputs = _reading(choices), choices.ranges
        return self._ranged.get(inputs, lambda: ranged(self.opened(choices).plan, choices.ranges))

    def risked(self, choices: Choices) -> RiskedPlan:
        """The plan as it is analysed."""
        scales = {name: choices.options.get(name) for name in ("probability_scale", "impact_scale")}
        inputs = _reading(choices), choices.ranges, choices.risks, scales
        return self._risked.get(
            inputs, lambda: risked(self.ranged(choices).plan, choices.risks, scales, self.read_with(choices))
        )

    def checked(self, choices: Choices) -> PlanCheck:
        status_date = choices.options.get("status_date")
        return self._checked.get(
            _checked_with(choices),
            lambda: check_plan(with_status_date(self.ranged(choices).plan, status_date)),
        )

    def options(self, choices: Choices) -> dict[str, Any]:
        """Those in force: the user's, over those that an earlier run stored, over the one that is assumed."""
        assumed = {"overrun": ASSUMED_OVERRUN} if self.assumes_overrun(choices) else {}
        options = assumed | self._stored_and_chosen(choices)
        if finished := choices.files.get("history"):
            options["history"] = self._history.get(
                finished, lambda: history_of(HISTORY, finished, ReadOptions())
            )
        return options

    def assumes_overrun(self, choices: Choices) -> bool:
        """A plan that came with no estimates starts from an assumption, where a command would refuse it."""
        options = self._stored_and_chosen(choices)
        if "overrun" in choices.options or options.get("overrun", ASSUMED_OVERRUN) != ASSUMED_OVERRUN:
            return False
        # Calibration finds an overrun by itself, but only while no task has a range for it to widen.
        if options.get("scenarios") or (
            options.get("calibrate") and not choices.ranges and "overrun" not in options
        ):
            return False
        plan = self.opened(choices).plan
        return not any(has_estimate(plan.tasks[position]) for position in plan.working)

    def _stored_and_chosen(self, choices: Choices) -> dict[str, Any]:
        """The adapters apply the stored options for reading themselves."""
        is_forgotten = ReadOptions(forget=choices.options.get("forget")).forgets("choices")
        stored = {} if is_forgotten else self.opened(choices).plan.stored_options
        names = stored.keys() & OFFERED.keys() - READ_WITH
        return _given({name: checked(name, stored[name]) for name in names} | dict(choices.options))


def _as_restored(opened: OpenedPlan) -> OpenedPlan:
    """The page applies the stored options by itself, so it needs a reminder only of the others."""
    plan = opened.plan
    if not plan.earlier_options:
        return opened
    others = tuple(name for name in plan.earlier_options if name not in plan.stored_options)
    return replace(opened, plan=replace(plan, earlier_options=others))


def _reading(choices: Choices) -> dict[str, Any]:
    return {name: value for name, value in _given(choices.options).items() if name in READ_WITH}


def _checked_with(choices: Choices) -> object:
    return _reading(choices), choices.ranges, choices.options.get("status_date")


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
