"""Overruns by group."""

import pytest

from pert_robust_plugin import OptionError, PlanError, analyse, read
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.report.terminal import summary
from tests.builders import warning

LIST = """ID,WBS,Name,Duration,Pessimistic,Resource,Area,Outline level,Predecessors
1,1,Groundworks,,,,North,1
2,1.1,Dig trench,10,,Diggers,,2
3,1.2,Pour footing,10,,Concrete gang,South,2
4,1.3,Pour slab,10,12,Concrete gang,,2
5,2,Manage the site,10,,Boss,South,1
6,3,Diggers,10,,,East,1,5SS
"""


@pytest.fixture(scope="module")
def plan():
    return read(LoadedFile("site.csv", LIST.encode()))


def worst_days(plan, *rules, **options):
    return analyse(plan, gamma="all", runs=0, overrun_for=rules, **options).values["buffered_deadline_day"][
        1:
    ]


@pytest.mark.parametrize(
    ("what", "days"),
    [
        *[(what, [20, 20, 12, 10, 10]) for what in ("Groundworks", "1", "summary:ground*", "wbs:1")],
        *[(what, [10, 20, 12, 10, 10]) for what in ("concrete gang", "Pour*", "*foot*", "Pour", "1.2", "3")],
        *[(what, [10, 20, 12, 20, 10]) for what in ("Area=South", "area:south", "South")],
        *[(what, [20, 10, 12, 10, 10]) for what in ("resource:Diggers", "Area=North")],
        *[(what, [10, 10, 20, 10, 10]) for what in ("4", "Pour slab")],
    ],
)
def test_what_a_rule_takes(plan, what, days):
    assert worst_days(plan, f"{what}=100%") == days


def test_no_overrun_makes_a_task_certain_and_others_keep_the_general_one(plan):
    assert worst_days(plan, "Manage*=0%", overrun="50%") == [15, 15, 12, 10, 15]


def test_the_last_rule_wins_but_a_narrower_one_keeps_its_tasks(plan):
    assert worst_days(plan, "Groundworks=100%", "Area=South=50%") == [20, 15, 12, 15, 10]
    assert worst_days(plan, "Dig*h=0%", "Groundworks=100%") == [10, 20, 12, 10, 10]


def test_each_rule_says_how_many_tasks_it_took(plan):
    result = analyse(plan, gamma=1, runs=0, overrun_for={"Groundworks": 1, "Boss": "0%"})
    assert [(own["tasks"], own["estimated"]) for own in result.to_dict()["overrun_rules"]] == [(2, 1), (1, 0)]
    assert '100% for the summary "Groundworks": 2 tasks (1 more with estimates)' in "".join(
        line.text for line in summary(result)
    )
    assert warning(result, "no-estimate").tasks == ("6",)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("Roofers=50%", 'matches "Roofers". The columns are "Area"'),
        ("Area=West=50%", 'matches "Area=West"'),
        ("10=50%", 'matches "10"'),
        ("*slab=50%", "takes no task.*estimates of their own"),
        ("Diggers=50%", 'could mean the task "Diggers" .* or the resource "Diggers"'),
    ],
)
def test_a_rule_that_takes_none_or_is_unclear_is_refused(plan, rule, message):
    with pytest.raises(PlanError, match=message):
        worst_days(plan, rule)


@pytest.mark.parametrize("rule", ["Groundworks", "=50%", "Groundworks=50", "Groundworks=-5%"])
def test_a_rule_that_can_never_be_right(plan, rule):
    with pytest.raises(OptionError, match="--overrun-for"):
        worst_days(plan, rule)


def test_a_project_files_wbs_codes_and_custom_fields():
    task = "<Task><UID>{0}</UID><ID>{0}</ID><Name>T{0}</Name><WBS>A.{0}</WBS><OutlineLevel>1</OutlineLevel>"
    task += "<Duration>PT80H0M0S</Duration><DurationFormat>7</DurationFormat>"
    task += "<ExtendedAttribute><FieldID>188743731</FieldID><Value>{1}</Value></ExtendedAttribute></Task>"
    xml = (
        '<?xml version="1.0" encoding="UTF-8"?><Project xmlns="http://schemas.microsoft.com/project">'
        "<StartDate>2027-01-04T08:00:00</StartDate><ExtendedAttributes><ExtendedAttribute><FieldID>188743731</FieldID>"
        "<FieldName>Text1</FieldName><Alias>Trade</Alias></ExtendedAttribute></ExtendedAttributes>"
        f"<Tasks>{task.format(1, 'Civil')}{task.format(2, 'Steel')}</Tasks></Project>"
    )
    plan = read(LoadedFile("plan.xml", xml.encode()))
    for what in ("Trade=Steel", "Text1=Steel", "A.2"):
        assert worst_days(plan, f"{what}=50%") == [15]
