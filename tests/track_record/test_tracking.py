"""A series of updates, worked by hand.

Dig (10 days, 14 at worst) comes before Walls (20, 26) and Drains (10, 15), and both before Roof (10, 14). The plan
takes 40 days, and with Γ = 2 the promise is day 50.
"""

import io
import json
from dataclasses import replace

import openpyxl
import pytest
from lxml import html
from typer.testing import CliRunner

from pert_robust_plugin import OptionError, PlanError, enrich, track
from pert_robust_plugin.cli import app
from pert_robust_plugin.model import Progress, Rules
from pert_robust_plugin.report.tracking import fever_chart, tracking_page, trend_chart
from pert_robust_plugin.report.tracking_text import tracking_summary, verdict
from tests.builders import codes, link, plan_of, task
from tests.paths import FIXTURES
from tests.project.samples import after, project_xml
from tests.project.samples import task as xml_task
from tests.track_record.plans import RECORD, done, evening, morning, running

LINKS = ("dig walls", "dig drains", "walls roof", "drains roof")


def version(number, status=None, links=LINKS, extra=(), **changed):
    """`changed` gives tasks their progress, or their days and progress."""
    tasks = []
    for name, days, worst in (
        ("dig", 10, 14),
        ("walls", 20, 26),
        ("drains", 10, 15),
        ("roof", 10, 14),
        *extra,
    ):
        own = changed.get(name)
        days, progress = own if isinstance(own, tuple) else (days, own)
        tasks.append(task(name, days, worst, name=name.title(), progress=progress))
    pairs = (link(*pair.split()) for pair in links)
    return plan_of(*tasks, *pairs, source=f"v{number}", status_date=status and evening(status))


DIG, DRAINS = done(1, 12), done(15, 22)
SERIES = (
    version(1),
    version(2, 12, dig=DIG),
    version(3, 22, dig=DIG, drains=DRAINS, walls=(22, running(13, left=12 / 22))),
    version(
        4,
        34,
        links=(*LINKS, "walls repair", "repair roof"),
        extra=[("repair", 8, 8)],
        dig=DIG,
        drains=DRAINS,
        walls=done(13, 34),
    ),
)


def tracked(*versions, **options):
    return track(versions, **{"gamma": 2, "runs": 0, "history": RECORD} | options)


def slips(found):
    return [(own.name, own.days, own.cause) for own in found]


def names(tasks):
    return [own.name for own in tasks]


def test_the_series():
    result = tracked(*SERIES)
    assert (result.promise, result.buffer, result.promise_stored) == (evening(50), 10, False)
    updates = result.updates
    assert [own.status_date for own in updates] == [None, evening(12), evening(22), evening(34)]
    assert [own.finish for own in updates] == [evening(40), evening(42), evening(44), evening(52)]
    assert [own.buffer_used for own in updates] == [0, 0.2, 0.4, 1.2]
    # Walls keeps its worth of 20 days; Repair adds 8 to the whole.
    assert [own.work_done for own in updates] == pytest.approx(
        [0, 10 / 50, (20 + 200 / 22) / 50, 40 / 58], abs=1e-6
    )
    # At day 12, Walls at its worst ends the project on day 48, and Roof with it on day 52.
    assert [own.gamma_left for own in updates] == [2, 1, 1, None]
    assert [own.track_record.day for own in updates] == pytest.approx([58, 42 + 27, 44 + 19.8, 52 + 16.2])
    assert [slips(own.used_by) for own in updates] == [
        [],
        [("Dig", 2, "longer")],
        [("Walls", 2, "longer")],
        [("Repair", 8, "added")],
    ]
    assert (names(updates[3].added), names(updates[3].relinked), updates[3].removed) == (
        ["Repair"],
        ["Roof"],
        (),
    )
    assert (
        verdict(result)
        == "The promise of Fri 12 Mar 2027 is missed by 2 working days, even with no further overrun."
    )
    assert verdict(tracked(*SERIES[:3])).endswith(
        "has 6 working days to spare, and survives any 1 more overrun."
    )


def test_the_confidence_is_that_of_the_promise():
    # Roof starts after day 37, and keeps the promise in the 13 days that are three quarters of its range.
    late = version(2, 37, dig=DIG, drains=DRAINS, walls=done(13, 37))
    update = tracked(SERIES[0], late, runs=4000).updates[-1]
    assert (update.confidence, update.gamma_left) == (pytest.approx(0.75, abs=0.02), 0)


def test_a_finished_project_kept_its_promise_or_did_not():
    for last, outcome, confidence in ((50, "was kept.", 1), (53, "was missed by 3 working days.", 0)):
        over = version(2, dig=DIG, drains=DRAINS, walls=done(13, 34), roof=done(35, last))
        result = tracked(SERIES[0], over)
        assert verdict(result).endswith(outcome)
        assert (result.updates[-1].work_done, result.updates[-1].confidence) == (1, confidence)


@pytest.mark.parametrize(
    ("later", "used", "won"),
    [
        # Drains has 10 days of slack.
        (version(2, drains=(19, None)), [], []),
        (version(2, drains=(23, None)), [("Drains", 3, "longer")], []),
        (version(2, 14, dig=done(5, 14)), [("Dig", 4, "later start")], []),
        (
            version(2, 15, dig=done(1, 15), walls=(18, None)),
            [("Dig", 5, "longer")],
            [("Walls", -2, "shorter")],
        ),
        (version(2, 13, dig=done(1, 10)), [("Walls", 3, "later start")], []),
        (version(2, links=(*LINKS, "drains walls")), [("Walls", 10, "relinked")], []),
        (version(2, links=(*LINKS, "roof snag"), extra=[("snag", 3, 3)]), [("Snag", 3, "added")], []),
        (
            version(2, links=(*LINKS, "dig permit", "permit roof"), extra=[("permit", 24, 24)]),
            [("Permit", 4, "added")],
            [],
        ),
    ],
)
def test_a_task_uses_only_the_buffer_that_its_slack_does_not_cover(later, used, won):
    update = tracked(SERIES[0], later).updates[-1]
    assert (slips(update.used_by), slips(update.won_back_by)) == (used, won)


def test_the_chain_is_followed_through_summaries_inactive_tasks_and_other_links():
    def plan(days):
        tasks = (
            task("s"),
            task("a", days, 20, parent="s"),
            task("off", 9, active=False),
            task("b", 5),
            task("c", 2),
        )
        return plan_of(*tasks, link("s", "off"), link("off", "b"), link("b", "c", "FF", 1))

    assert [(own.id, own.days) for own in tracked(plan(10), plan(13)).updates[-1].used_by] == [("a", 3)]


def test_versions_given_out_of_order_are_put_in_order():
    shuffled = tracked(*(SERIES[index] for index in (2, 0, 3, 1)))
    assert shuffled.updates == tracked(*SERIES).updates
    assert "v1, v2, v3 and v4" in shuffled.warnings[0].message
    assert not tracked(*SERIES).warnings


def test_without_a_status_date_the_latest_actual_date_serves_and_then_the_progress():
    assert tracked(SERIES[0], replace(SERIES[2], status_date=None)).updates[-1].status_date == evening(22)
    percentages = [version(3, dig=Progress(0)), version(1), version(2, dig=Progress(0.5))]
    result = tracked(*(replace(own, start=None) for own in percentages))
    assert [own.file for own in result.updates] == ["v1", "v2", "v3"]
    assert (result.promise, result.promise_day) == (None, 50)
    assert [tick.label for tick in trend_chart(result).across] == ["Version 1", "Version 2", "Version 3"]


def test_a_status_date_that_is_given_is_the_latest_versions():
    updates = tracked(*SERIES[:2], status_date="2027-01-22").updates
    assert [own.finish for own in updates] == [evening(40), evening(45)]


def test_a_later_project_start_does_not_shift_the_day_numbers():
    update = tracked(SERIES[0], replace(version(2), start=morning(7))).updates[-1]
    assert (update.finish_day, update.buffer_used, slips(update.used_by)) == (
        46,
        0.6,
        [("Dig", 6, "later start")],
    )


def numbered(plan, order, **more):
    ids = {name: str(number) for number, name in enumerate(order.split(), 1)}
    tasks = tuple(replace(plan.tasks[plan.position[name]], id=number) for name, number in ids.items())
    links = tuple(
        replace(own, predecessor=ids[own.predecessor], successor=ids[own.successor]) for own in plan.links
    )
    return replace(plan, tasks=tasks, links=links, **more)


def test_renumbered_tasks_are_matched_by_name():
    update = tracked(
        numbered(SERIES[2], "dig walls drains roof"), numbered(SERIES[3], "repair roof dig drains walls")
    ).updates[-1]
    assert (names(update.added), names(update.relinked), update.removed) == (["Repair"], ["Roof"], ())
    assert [(own.id, own.days) for own in update.used_by] == [("1", 8)]


def listed(*rows, rules=Rules.TASK_LIST):
    """Each row is an ID, a name, and perhaps a unique ID or a parent."""
    extra = (
        {"uid": row[2]} if row[2:] and isinstance(row[2], int) else {"parent": row[2]} if row[2:] else {}
        for row in rows
    )
    return plan_of(
        *(task(row[0], 1, 2, name=row[1], **own) for row, own in zip(rows, extra, strict=True)), rules=rules
    )


@pytest.mark.parametrize(
    ("earlier", "later", "added", "removed"),
    [
        # Renamed in place, where nothing else has moved.
        (listed("1a", "2b", "3c"), listed("1a", "2x", "3c"), [], []),
        # After a renumbering, a number says nothing.
        (listed("1a", "2b", "3c"), listed("1x", "2b", "3a"), ["1"], ["3"]),
        # Project's unique ID survives both.
        (listed(("1", "a", 7), ("2", "b", 8)), listed(("1", "x", 8), ("2", "a", 7)), [], []),
        (listed(("1", "a", 7), ("2", "b", 8)), listed(("1", "a", 7), ("2", "x", 9)), ["2"], ["2"]),
        # P6's does not, but its Activity ID does.
        (
            listed(("A", "a", 1), ("B", "b", 2), rules=Rules.P6),
            listed(("A", "a", 2), ("B", "x", 1), rules=Rules.P6),
            [],
            [],
        ),
        # Namesakes are told apart by their summaries.
        (
            listed("1f", "2p1", "3g", "4p3"),
            listed("1e", "2p1", "3f", "4p3", "5g", "6p5"),
            ["2"],
            [],
        ),
    ],
)
def test_matching(earlier, later, added, removed):
    update = tracked(earlier, later).updates[-1]
    assert ([own.id for own in update.added], [own.id for own in update.removed]) == (added, removed)


def test_different_projects_are_refused_though_their_numbers_agree():
    with pytest.raises(PlanError, match="different projects: only 33% of their tasks have the same names"):
        tracked(listed("1a", "2b", "3c"), listed("1a", "2y", "3z"))


def test_one_version_is_not_enough():
    with pytest.raises(OptionError, match="Give two or more"):
        track(SERIES[0])


def test_with_no_buffer_there_is_no_share_of_it():
    result = tracked(*SERIES[:2], gamma=0)
    assert ([own.buffer_used for own in result.updates], codes(result)) == ([None, None], {"no-buffer"})
    assert "fever" not in tracking_page(result).partition("<main>")[2]


FIRST = "ID,Task,Duration,Predecessors,Start,Actual Start,Actual Finish\n"
FIRST += "1,Dig,10,,2027-01-04,,\n2,<b>Walls</b>,20,1,,,\n"
SECOND = FIRST.replace("2027-01-04,,", "2027-01-04,2027-01-04,2027-01-21").replace(",20,", ",21,")


@pytest.fixture
def files(tmp_path):
    for name, text in (("first.csv", FIRST), ("second.csv", SECOND)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "first.csv", tmp_path / "second.csv"


@pytest.mark.parametrize(
    "saved",
    [
        str,
        lambda text: text.replace("2027-02-26 17:00", "26/02/2027").replace("2027-01-22 17:00", "22/01/2027"),
    ],
)
def test_the_promise_stored_in_a_list_stands_whatever_the_options(files, saved):
    enriched = enrich(files[0], gamma=1, overrun="50%", runs=0).outputs[0].path
    enriched.write_text(saved(enriched.read_text(encoding="utf-8")), encoding="utf-8")
    result = track(enriched, files[1], gamma=2, overrun="100%", runs=0)
    assert (result.promise, result.promise_stored, result.updates[-1].buffer_used) == (evening(40), True, 0.5)
    without = track(enriched, files[1])
    assert (without.promise, without.updates[-1].gamma_left, codes(without)) == (
        evening(40),
        None,
        {"no-estimate"},
    )


@pytest.mark.parametrize("name", ["house.xlsx", "house.xml"])
def test_a_workbook_and_a_project_file_hold_the_promise_too(tmp_path, name):
    first = enrich(FIXTURES / name, tmp_path, gamma=4, runs=0)
    result = track(first.outputs[0].path, FIXTURES / name, gamma=1, runs=0)
    assert (result.promise, result.promise_stored) == (first.project.buffered_deadline, True)
    assert result.updates[-1].gamma_left == 4


def test_the_overrun_that_made_the_promise_goes_on_applying(tmp_path):
    (plan := tmp_path / "plan.xml").write_bytes(project_xml(xml_task(1, 10), xml_task(2, 10, after(1))))
    enriched = enrich(plan, gamma=1, overrun="50%", runs=0).outputs[0].path
    result = track(enriched, plan, runs=100)
    assert (result.recalled, result.updates[-1].gamma_left) == ("--overrun 50%", 1)
    assert track(enriched, plan, overrun="25%", runs=100).updates[-1].gamma_left == "all"


def test_an_open_register_and_a_generator_serve_every_version():
    register = io.StringIO("Risk,Probability,Tasks,Impact\nRain,40%,roof,3 days\n")
    given = tracked(SERIES[0], SERIES[0], risks=register, overrun_for=(own for own in ["Roof=100%"]))
    assert [own.gamma_left for own in given.updates] == [2, 2]


def crew_list(folder):
    """Walls and Roof are not linked, but the same crew does one after the other."""
    book = openpyxl.Workbook()
    book.active.append(["ID", "Task", "Duration", "Pessimistic", "Predecessors", "Resource"])
    for row in (
        [1, "Walls", 10, 14, None, "Crew"],
        [2, "Wait", 10, 11, None, None],
        [3, "Roof", 10, 12, 2, "Crew"],
    ):
        book.active.append(row)
    book.save(folder / "plan.xlsx")
    return folder / "plan.xlsx"


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"overrun_for": "Roof=100%"}, "--overrun-for Roof=100%"),
        ({"keep_resource_order": True}, "--keep-resource-order"),
    ],
)
def test_so_do_its_rules_for_groups_and_its_crews(tmp_path, options, flags):
    plan = crew_list(tmp_path)
    enriched = enrich(plan, gamma=1, runs=0, **options).outputs[0].path
    result = track(enriched, plan, gamma=1, runs=0)
    assert (result.recalled, result.updates[-1].gamma_left) == (flags, 1)
    assert (
        track(enriched, plan, gamma=1, runs=0, keep_resource_order=False).recalled != "--keep-resource-order"
    )


def test_the_register_that_made_the_promise_is_asked_for(tmp_path):
    plan, risks = crew_list(tmp_path), rain_on("2")
    enriched = enrich(plan, gamma=1, runs=0, risks=risks).outputs[0].path
    assert "risks-not-given" in codes(track(enriched, plan, gamma=1, runs=0))
    assert "risks-not-given" not in codes(track(enriched, plan, gamma=1, runs=0, risks=risks))


def test_a_stored_promise_that_lacks_a_risk_to_the_finish_is_warned_of(tmp_path):
    plan, options = crew_list(tmp_path), {"gamma": 1, "runs": 0, "risks": rain_on("")}
    enriched = enrich(plan, **options).outputs[0].path
    stored, worked_out = (track(first, plan, **options) for first in (enriched, plan))
    assert (stored.promise_day, worked_out.promise_day) == (20 + 2, 20 + 9)
    assert codes(stored) - codes(worked_out) == {"promise-without-finish-risks"}


def rain_on(tasks):
    return [{"Risk": "Rain", "Probability": "40%", "Tasks": tasks, "Impact": "9d"}]


def test_a_rule_outlives_its_tasks_but_must_have_had_some():
    # The promise is 40 + 10 + 6 days. After the 12 days of digging, all the other overruns end on day 52.
    assert [own.gamma_left for own in tracked(*SERIES[:2], overrun_for="Dig=100%").updates] == [2, "all"]
    with pytest.raises(PlanError, match='matches "Cellar"'):
        tracked(*SERIES[:2], overrun_for="Cellar=100%")


def test_a_rule_outlives_the_removal_of_its_tasks_and_may_wait_for_new_ones():
    without, with_it = listed("1a", "2b"), listed("1a", "2b", "3x")
    assert "rule-without-tasks" in codes(tracked(with_it, without, overrun_for="x=100%"))
    assert "rule-without-tasks" not in codes(tracked(without, with_it, overrun_for="x=100%"))
    assert "rule-without-tasks" not in codes(tracked(*SERIES, overrun_for="Dig=100%"))


def test_with_risks_alone_the_tasks_that_are_taken_as_certain_are_named(files):
    assert "no-estimate" in codes(track(files, gamma=1, runs=0, risks=rain_on("2")))


@pytest.mark.parametrize(("named", "is_astray"), [("2", True), ("b", False)])
def test_an_id_that_a_renumbering_gave_to_another_task_is_warned_of(named, is_astray):
    versions = listed("1a", "2b"), listed("1a", "2x", "3b")
    for options in ({"risks": rain_on(named)}, {"overrun_for": {named: 2}}):
        assert ("other-tasks-meant" in codes(tracked(*versions, **options))) == is_astray


def test_the_command(files, tmp_path):
    arguments = ["track", *map(str, files), "--overrun", "50%", "--gamma", "1"]
    printed = CliRunner().invoke(app, [*arguments, "--report", str(tmp_path / "track.html")]).stdout
    assert (
        "The promise of Fri 26 Feb 2027 has 5 working days to spare, but one more overrun can break it."
        in printed
    )
    assert 'Used the buffer  1 "Dig" (4 days, took or needs longer) and 2 "<b>Walls</b>" (1 day' in printed
    page = html.fromstring((tmp_path / "track.html").read_bytes())
    assert "<b>Walls</b>" in page.get_element_by_id("changes").text_content()
    result = json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)
    assert result["promise"] == "2027-02-26T17:00"
    assert [(own["buffer_used"], own["gamma_left"]) for own in result["updates"]] == [(0, 1), (0.5, 0)]


def test_a_page_of_the_users_own_is_kept(files, tmp_path):
    (page := tmp_path / "notes.html").write_text("<p>Mine</p>", encoding="utf-8")
    assert "backup-kept" in codes(track(files, report=page, calibrate=True, runs=500))
    assert "backup-kept" not in codes(track(files, report=page, calibrate=True, runs=500))


def test_the_charts_place_each_update():
    result = tracked(*SERIES)
    fever = fever_chart(result)
    assert [(dot.x, dot.y) for dot in fever.series["finish"][:2]] == [
        (0, 100),
        (20, pytest.approx(100 - 100 * 20 / 132, abs=0.01)),
    ]
    assert (fever.series["finish"][-1].y, fever.promise) == pytest.approx(
        (100 - 12000 / 132, 100 - 10000 / 132), abs=0.01
    )
    trend = trend_chart(result)
    assert [dot.y < trend.promise for dot in trend.series["finish"]] == [False, False, False, True]
    assert all(dot.y < trend.promise for dot in trend.series["record"])
    assert max(map(len, list(tracking_summary(result))[4:9])) <= 90
