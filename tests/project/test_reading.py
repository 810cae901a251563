"""Recognising project files, and refusing or reporting what cannot be trusted."""

import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pert_robust_plugin import PlanError
from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.project.formats import Format, is_project_file
from pert_robust_plugin.adapters.project.java import java_class, java_faults, stream_of
from pert_robust_plugin.adapters.project.loading import checked_source
from pert_robust_plugin.model import Assignment
from tests.project.samples import (
    HOUSE,
    after,
    assignment,
    dates_of,
    march,
    notices_of,
    plan_of,
    pod,
    project_xml,
    resource,
    tag,
    task,
)

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
SMALL = project_xml(task(1, 2), task(2, 1, after(1)))


def zipped(*names):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        for name in names:
            writer.writestr(name, "")
    return archive.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("plan.csv", SMALL, True),
        ("plan", SMALL.decode().encode("utf-16"), True),
        ("plan.dat", OLE + b"MSProject.MPP14", True),
        ("plan.mpp", b"", True),
        ("plans.zip", zipped("a.mpp", "b.mpp"), True),
        ("plan.mpp", zipped("[Content_Types].xml", "xl/workbook.xml"), False),
        ("plan.xls", OLE + "Workbook\0".encode("utf-16-le") + b"MSProject.MPP14", False),
        ("plan.xlsx", OLE + "EncryptedPackage\0".encode("utf-16-le"), False),
        ("plan.csv", b"MPX,Name,Duration\n", False),
        ("plan.csv", b"", False),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_format_is_told_by_content(name, content, expected):
    assert is_project_file(name, content) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"<html></html>", "not a plan from MS Project"),
        (OLE + b"MSProject.MPP14", "damaged or cut short"),
        (HOUSE[:50_000], r"line \d+: the XML is damaged or cut short"),
        (pod(b""), "current ProjectLibre"),
        (zipped("a.mpp", "b.xml"), "a.mpp and b.xml. Unpack it"),
        (project_xml(), "no tasks"),
        (b'<!DOCTYPE Project [<!ENTITY a "b">]>' + SMALL, "DOCTYPE"),
        (SMALL.replace(b"Task 1", b"B\xe9ton"), "--encoding"),
        (project_xml(task(1, 1, after(9))), r'1 "Task 1" is linked to unique ID "9".*--drop-unknown-links'),
        (project_xml(task(1, 1), task(1, 1, ID=2)), r'2 "Task 1" has the same UID as task 1'),
        (project_xml(task(1, 1, ConstraintDate="2027-02-30T08:00:00")), r'1 "Task 1".*ConstraintDate'),
        (project_xml(task(1, 1, Duration="5 days")), r'"5 days" as its Duration'),
        (project_xml(task(1, 1), task(2, 1, after(1, LinkLag="2d"))), r'2 "Task 2".*LinkLag'),
        (project_xml(task(1, 1, Duration="PT99999999H", DurationFormat=8, Start=march(1))), "1,000 years"),
        (project_xml(task(1, 1), StartDate="01/03/2027"), "StartDate"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_bad_files_are_refused_with_the_cause(content, message):
    with pytest.raises(PlanError, match=f"^plan.xml.*{message}"):
        plan_of(content)


def compound_file(size):
    compound = java_class("org.apache.poi.poifs.filesystem.POIFSFileSystem")()
    compound.createDocument(stream_of(b"MSProject.MPP14".ljust(size)), "Contents")
    stream = java_class("java.io.ByteArrayOutputStream")()
    compound.writeFilesystem(stream)
    return bytes(memoryview(stream.toByteArray()))


@pytest.mark.parametrize("size", [5_000, 8_000_000])
def test_a_compound_file_that_lost_its_end(size):
    content = compound_file(size)
    assert checked_source("plan.mpp", content, ReadOptions()).format is Format.MPP
    with pytest.raises(PlanError, match="cut short"):
        checked_source("plan.mpp", content[:-1024], ReadOptions())


def test_an_allocation_table_padded_with_zeros_is_whole():
    content = compound_file(5_000)
    padded = content[:512] + content[512:][::-1].replace(b"\xff" * 64, bytes(64))[::-1]
    assert padded != content
    assert checked_source("plan.mpp", padded, ReadOptions()).format is Format.MPP


def test_a_password_is_named_as_the_cause():
    failure = java_class("org.mpxj.MPXJException")
    with pytest.raises(PlanError, match="needs a password"), java_faults("plan.mpp", "is damaged", ""):
        raise failure("Invalid file", failure(failure.PASSWORD_PROTECTED))


@settings(max_examples=150)
@given(st.data())
def test_a_damaged_plan_is_read_or_refused(data):
    texts = [
        index for index in range(len(SMALL) - 1) if SMALL[index] == ord(">") != SMALL[index + 1] != ord("<")
    ]
    at = data.draw(st.sampled_from(texts)) + 1
    junk = data.draw(
        st.sampled_from([b"", b"0", b"-1", b"x", b"99999999999", b"0001-01-01T00:00:00", b"1.5"])
    )
    try:
        assert plan_of(SMALL[:at] + junk + SMALL[SMALL.index(b"<", at) :]).tasks
    except PlanError as error:
        assert str(error).startswith("plan.xml")


@pytest.mark.parametrize(
    "content",
    [
        b"<!--" + b" licence" * 2000 + b"-->" + SMALL,
        b'\n\n<?xml version="1.0" encoding="UTF-16"?>' + SMALL,
        SMALL.replace(b' xmlns="http://schemas.microsoft.com/project"', b""),
        SMALL.replace(b"Task 1", b"Task&#11;\x011"),
    ],
    ids=["long comment", "wrong declaration", "no namespace", "control characters"],
)
def test_unusual_xml_reads_the_same(content):
    assert dates_of(content) == {"1": "1 08:00 - 2 17:00", "2": "3 08:00 - 3 17:00"}


def test_other_programs_spellings():
    first = task(1, 1, ConstraintType=6, ConstraintDate="2027-03-02", Deadline="NA", Manual="False")
    content = project_xml(
        first, task(2, 1, after(1, LinkLag="4800.0", LagFormat=7)), StartDate="2027-03-01 08:00"
    )
    assert dates_of(content) == {"1": "2 08:00 - 2 17:00", "2": "4 08:00 - 4 17:00"}


def test_the_hidden_task_and_blank_rows_are_no_tasks():
    rows = (
        task(0, 3, OutlineLevel=0),
        task(7, 2, ID=1),
        tag("Task", UID=8, ID=2, IsNull=1),
        task(9, 1, ID=3, OutlineLevel=2),
    )
    plan = plan_of(project_xml(*rows))
    assert [(task.id, task.uid, task.parent) for task in plan.tasks] == [("1", 7, None), ("3", 9, "1")]


def test_a_real_task_may_have_unique_id_zero():
    assert dates_of(project_xml(task(0, 2), task(1, 1, after(0))))["1"] == "3 08:00 - 3 17:00"


def test_an_unknown_link_can_be_dropped():
    plan = plan_of(project_xml(task(1, 1, after(9))), drop_unknown_links=True)
    assert notices_of(plan) == {"dropped-links": ("1",)}


def test_other_files_are_named_and_their_stand_ins_stay_put():
    saved = {"Start": march(8), "Finish": march(9, "17:00")}
    content = project_xml(
        task(1, 2, ExternalTask=1, **saved),
        task(2, 2, IsSubproject=1, SubprojectName="roof.mpp", **saved),
        task(3, 1, after(-1, CrossProject=1, CrossProjectName="C:\\walls.mpp\\4")),
        task(4, 1, after(2)),
    )
    assert notices_of(plan_of(content)) == {"external-links": ("1", "3"), "subprojects": ("2",)}
    assert dates_of(content)["4"] == "10 08:00 - 10 17:00"


def test_options_for_sheets_are_reported_as_unused():
    (notice,) = plan_of(SMALL, start="2030-01-01", hours_per_day=6).notices
    assert "--start was not used. --hours-per-day was not used." in notice.message


def test_only_work_resources_count_and_their_names_are_unique():
    resources = [resource(1, MaxUnits=3), resource(2), resource(3, "Sand", Type=0)]
    assignments = [assignment(1, 1, 16, Units=2), assignment(1, 2, 8), assignment(1, 3, 5)]
    plan = plan_of(project_xml(task(1, 1), resources=resources, assignments=assignments))
    assert plan.capacities == {"Crew": 3, "Crew (unique ID 2)": 1}
    assert plan.tasks[0].assignments == (Assignment("Crew", 2), Assignment("Crew (unique ID 2)", 1))
