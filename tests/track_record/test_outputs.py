"""The same sentence stands wherever a result is shown."""

import openpyxl
import pytest
from lxml import html

from pert_robust_plugin import analyse, batch, enrich
from pert_robust_plugin.analysis import headlines
from pert_robust_plugin.report.terminal import summary

# 41% on top of 100 working days.
SENTENCE = "were done by Mon 19 Jul 2027; the Buffered Deadline falls 31 working days short of that."


def cells_of(path):
    sheets = openpyxl.load_workbook(path)
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row)


def test_the_terminal_the_report_the_summary_sheet_and_the_portfolio(tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text("Task,Duration,Pessimistic,Start\nBuild,100,110,2027-01-04\n", encoding="utf-8")
    result = enrich(plan, tmp_path / "out.xlsx", report=tmp_path / "out.html", runs=500)
    assert f"{SENTENCE} --calibrate closes the gap." in " ".join(line.text for line in summary(result))
    assert SENTENCE in html.fromstring((tmp_path / "out.html").read_bytes()).text_content()
    assert SENTENCE in cells_of(tmp_path / "out.xlsx")
    assert SENTENCE in cells_of(batch([plan], tmp_path / "all", runs=500, jobs=1).workbook)
    assert result.to_dict()["track_record"]["date"] == "2027-07-19T17:00"


@pytest.mark.parametrize(("days", "is_untested"), [(850, False), (851, True)])
def test_a_plan_longer_than_any_on_record_is_told_so(days, is_untested):
    result = analyse(f"Task,Duration\nBuild,{days}\n".encode(), name="a.csv", overrun="10%", gamma=1, runs=0)
    said = headlines.track_record(result.track_record), *headlines.track_records({"a": result.track_record})
    assert ["untested" in said[0], "untested" in said[-1]] == [is_untested] * 2


def test_the_buffer_of_a_plan_under_way_is_set_beside_the_work_that_is_left():
    rows = b"ID,Duration,Max,Predecessors,% Complete\n1,100,100,,100%\n2,20,30,1,0%\n"
    under_way, new = (
        analyse(own, name="a.csv", gamma=1, runs=0) for own in (rows, rows.replace(b"100%", b"0%"))
    )
    assert headlines.what_the_buffer_follows(under_way) == "on top of 20 still to go"
    assert headlines.what_the_buffer_follows(new) == "on top of 120"
