"""Whatever is read, analysed and written back gives a result or a PlanError.

PERT_ROBUST_FUZZ=50 tries fifty times as many seeds. A failure names its seed.
"""

import io
import os
from functools import cache
from random import Random

import pytest

from pert_robust_plugin import PlanError, enrich, read
from pert_robust_plugin.api.options import ANALYSING
from tests.fuzzing import mutations
from tests.paths import FIXTURES
from tests.project import samples

EFFORT = int(os.environ.get("PERT_ROBUST_FUZZ", "1"))
QUICK = {"gamma": 1, "runs": 0, "overrun": "50%"}
LISTS = sorted(
    path
    for folder in ("cases", "lists")
    for path in (FIXTURES / folder).glob("*.csv")
    if path.stem != "expected"
)
PLAN = (FIXTURES / "release-0.1" / "plan.csv").read_bytes()
SIDE_FILES = {
    "estimates": b"ID,Task,Unit,Min,Likely,Max\n1,Excavate,days,3,4,9\n2,Pour,weeks,1,,2\n",
    "scenarios": b"ID,Task,Wet,Late\n1,Excavate,9,\n2,Pour,6,2 wks\n",
    "holidays": b"2027-03-02,Fair\n2027-03-08,2027-03-10\n",
}


REGISTERS = [
    b"ID,Risk,Probability,Tasks,Impact,Type,Status,Probability after mitigation,Impact after mitigation\n"
    b"R1,Rain,40%,1-2,2 / 4 / 9 days,,Open,20%,1 to 2 days\nR2,Strike,Low,,20%,,Happened,,\n"
    b"R3,Crane,1 in 5,Pour,3d,Opportunity,Closed,,\n",
    b"Risks,Before mitigation,,,,After mitigation,\nTitle,Likelihood (1-5),Min (days),Max (days),WBS,Likelihood,Max\n"
    b"Rain,4,1,5,1,2,3\nStrike,2,3,8,2,1,4\n",
    b"Risk,Probability,,,Delay %,Activity\n,Low,Medium,High,,\nRain,x,,,0.5,*\nStrike,,x,x,0.2,2\n",
]


def fuzz(rounds, attempt):
    """Some attempts must get through, or the damage would test only the first check."""
    passed = 0
    for seed in range(rounds * EFFORT):
        try:
            attempt(Random(seed))
            passed += 1
        except PlanError as error:
            assert str(error).strip(), f"seed {seed}"
        except BaseException as error:
            error.add_note(f"seed {seed}")
            raise
    assert passed >= rounds * EFFORT / 10


def enriched(content, name, **options):
    return next(iter(enrich(content, name=name, **QUICK | options).files.values()))


def assert_its_output_holds_the_same_tasks(content, name):
    output = enriched(content, name)
    try:
        again = read(output, name=name)
    except PlanError as error:
        raise AssertionError("our own output is refused") from error
    assert again.tasks == read(content, name=name).tasks


@cache
def with_stored_sheets():
    files = {"estimates": io.BytesIO(b"ID,Max\n2,9\n3,12\n"), "holidays": io.BytesIO(SIDE_FILES["holidays"])}
    return enriched((FIXTURES / "house.xlsx").read_bytes(), "plan.xlsx", column={"name": "B:B"}, **files)


def test_text_lists():
    def attempt(random):
        assert_its_output_holds_the_same_tasks(
            mutations.of_csv(random, random.choice(LISTS).read_bytes()), "plan.csv"
        )

    fuzz(150, attempt)


@pytest.mark.parametrize("name", ["house.xlsx", "sheets/porch.xlsx", "sheets/porch.ods"])
def test_workbooks(name):
    fuzz(20, lambda random: enriched(mutations.of_package(random, (FIXTURES / name).read_bytes()), "plan"))


def test_a_workbook_with_what_an_earlier_run_stored():
    fuzz(20, lambda random: enriched(mutations.of_package(random, with_stored_sheets()), "plan.xlsx"))


@pytest.mark.parametrize(("name", "rounds"), [("sheets/porch.xls", 40), ("house.mpp", 10)])
def test_compound_files(name, rounds):
    fuzz(rounds, lambda random: enriched(mutations.of_bytes(random, (FIXTURES / name).read_bytes()), name))


def test_project_xml():
    tasks = (
        samples.task(1, 2, samples.value(samples.NUMBER1, 3)),
        samples.task(2, 3, samples.after(1, LinkLag=4800)),
    )
    content = enriched(
        samples.project_xml(*tasks, aliases={samples.NUMBER1: "Worst days"}), "plan.xml", commit=2
    )
    fuzz(40, lambda random: enriched(mutations.of_xml(random, content), "plan.xml", set_deadlines=True))


def test_xer():
    content = samples.xer([samples.activity(1, 2), samples.activity(2, 3)], [samples.relationship(1, 2)])
    fuzz(20, lambda random: enriched(mutations.of_tabbed_lines(random, content), "plan.xer"))


@pytest.mark.parametrize("option", SIDE_FILES)
def test_the_files_beside_a_plan(option):
    def attempt(random):
        file = io.BytesIO(mutations.of_csv(random, SIDE_FILES[option]))
        enriched(PLAN, "plan.csv", **{option: file}, **{"gamma": None} if option == "scenarios" else {})

    fuzz(40, attempt)


@pytest.mark.parametrize("register", REGISTERS, ids=["our columns", "two header rows", "tick boxes"])
def test_risk_registers(register):
    def attempt(random):
        scale = random.choice([None, "1d,5d,10d,20d,40d"])
        enriched(PLAN, "plan.csv", risks=io.BytesIO(mutations.of_csv(random, register)), impact_scale=scale)

    fuzz(25, attempt)


def test_the_values_of_options(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = {
        "column": ["duration=", "id=", "predecessors=", "ignore=", "max=", ""],
        "row": ["header=", "skip=", "task="],
    }

    def attempt(random):
        option = random.choice([name for name, own in ANALYSING.items() if not own.is_switch] + [*keys] * 3)
        likely = [*ANALYSING[option].kind.choices, "1", "2", "D", "Mon-Sat", "DE-BY", "2027-04-01"]
        value = random.choice(likely if random.random() < 0.4 else mutations.TEXTS)
        enriched(PLAN, "plan.csv", **{option: random.choice(keys.get(option, [""])) + value})

    fuzz(200, attempt)
