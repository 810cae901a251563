"""`check`: what was read, and what weakens the answer."""

from typing import Any

from pert_robust_plugin.analysis.checks.check import check_plan
from pert_robust_plugin.analysis.checks.result import PlanCheck
from pert_robust_plugin.analysis.status_date import with_status_date
from pert_robust_plugin.api.options import CHECKING
from pert_robust_plugin.api.public import public
from pert_robust_plugin.api.settings import Settings
from pert_robust_plugin.api.sources import Source, folder_of, open_plan


@public(CHECKING)
def check(source: Source, *, name: str | None = None, **keywords: Any) -> PlanCheck:
    """Say what was read, and what in the plan weakens the answer. It needs no estimates, and writes no file.

    Args:
        source: Anything that `read` takes, or a Plan.
        name: The file's name, where `source` is bytes or an open file that has none.
    """
    settings = Settings.of(folder_of(source), keywords, CHECKING).loaded()
    return check_plan(
        with_status_date(open_plan(source, settings, name).plan, settings.values.get("status_date"))
    )
