"""The files to download. They are made as the command that is shown would make them."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pert_robust_plugin.adapters.document import Output
from pert_robust_plugin.adapters.estimates import estimates_workbook
from pert_robust_plugin.adapters.risks import register_workbook
from pert_robust_plugin.adapters.stored_options import StoredOptions, record_beside
from pert_robust_plugin.analysis.analyse import analyse_plan
from pert_robust_plugin.analysis.result import Analysis
from pert_robust_plugin.api.destinations import default_output
from pert_robust_plugin.api.mpp_copy import is_mpp, mpp_obstacle
from pert_robust_plugin.api.outputs import REPORT, make_outputs
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import OpenedPlan, analysis_options, open_plan
from pert_robust_plugin.app.choices import Choices
from pert_robust_plugin.app.offered import OFFERED
from pert_robust_plugin.app.results import Results
from pert_robust_plugin.app.session import Session
from pert_robust_plugin.app.work import Memo
from pert_robust_plugin.model import Notice, PlanError
from pert_robust_plugin.options.kinds import LoadedFile


@dataclass(frozen=True)
class Run:
    """One `enrich`, kept in memory."""

    opened: OpenedPlan
    analysis: Analysis
    settings: Settings
    outputs: dict[str, Output]
    """The plan's copies and the report, by suffix."""
    notices: list[Notice]
    """Those that came of writing."""


class Saving:
    def __init__(self, session: Session, results: Results) -> None:
        self._session, self._results = session, results
        self._workbook: Memo[LoadedFile] = Memo()
        self._run: Memo[Run] = Memo()

    def name_of(self, suffix: str) -> str:
        return default_output(Path(self._session.file.name), suffix).name

    @property
    def workbook_name(self) -> str:
        return f"{Path(self._session.file.name).stem}.estimates.xlsx"

    @property
    def register_name(self) -> str:
        return f"{Path(self._session.file.name).stem}.risks.xlsx"

    def workbook(self, choices: Choices) -> LoadedFile:
        """It needs no analysis, so what was typed can be saved whatever else is wrong."""
        plan = self._session.ranged(choices).plan
        return self._workbook.get(choices, lambda: LoadedFile(self.workbook_name, estimates_workbook(plan)))

    def workbook_with_choices(self, choices: Choices) -> bytes:
        """The team's copy has none, since the client's date is among them."""
        return estimates_workbook(self._session.ranged(choices).plan, self._record(choices))

    def not_in_workbook(self, choices: Choices) -> list[str]:
        """The labels of the choices that it cannot bring back."""
        left_out = StoredOptions.parse(self._record(choices)).left_out
        return [OFFERED[name].label for name in left_out if name in OFFERED]

    def _record(self, choices: Choices) -> str:
        options = dict(choices.options)
        # What was typed can be saved even while the history is refused.
        with suppress(PlanError):
            options = self._session.options(choices)
        return record_beside(options | {"risks": choices.risks})

    def keywords(self, choices: Choices) -> dict[str, Any]:
        """Those of the call that analyses the file as the page does."""
        typed = self._session.ranged(choices)
        estimates = {"estimates": self.workbook(choices)} if len(typed.drafts) > len(typed.faults) else {}
        keywords = self._session.options(choices) | estimates | {"no_config": self._session.has_config}
        if risks := self._session.risked(choices).used:
            keywords["risks"] = LoadedFile(self.register_name, register_workbook(risks))
        return keywords

    def keeps_choices(self, output: Output, choices: Choices) -> bool:
        """Whether it is the plan itself, with room for the estimates and options."""
        is_a_list = self._session.opened(choices).plan.reading is not None
        return not output.forgets and output.suffix != REPORT and (is_a_list or output.suffix != ".xlsx")

    def is_ready(self, choices: Choices) -> bool:
        return self._run.has(choices)

    def run(self, choices: Choices) -> Run:
        return self._run.get(choices, lambda: self._enrich(choices))

    def _enrich(self, choices: Choices) -> Run:
        opened, analysis = self._session.opened(choices), self._results.full(choices).analysis
        obstacle = mpp_obstacle(opened.document)
        settings = Settings(self.keywords(choices) | {"report": self.name_of(REPORT), "mpp": not obstacle})
        if settings.is_on("estimates") or settings.is_on("risks"):
            # The outputs name the files that these came from.
            opened = open_plan(self._session.file, settings)
            analysis = analyse_plan(opened.plan, analysis_options(opened.plan, settings))
        written, outputs = make_outputs(opened.document, analysis, settings)
        # The page has its own words on what to keep beside a text file.
        notices = [own for own in written.warnings[len(analysis.warnings) :] if own.code != "not-stored"]
        if obstacle and is_mpp(opened.document):
            notices.append(Notice("no-mpp-copy", obstacle))
        return Run(opened, analysis, settings, {output.suffix: output for output in outputs}, notices)
