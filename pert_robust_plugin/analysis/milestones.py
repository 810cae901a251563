"""The milestones still to be reached, which get dates of their own."""

from pert_robust_plugin.model import Plan


def open_milestones(plan: Plan) -> list[int]:
    """The positions of the unfinished tasks that take no time."""
    durations = plan.durations
    return [index for index in plan.unfinished if not durations[index]]
