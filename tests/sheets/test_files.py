"""The same list, however it was saved; and files that cannot be read."""

import codecs
import re
from datetime import date, datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from pert_robust_plugin import enrich, read
from tests.paths import FIXTURES
from tests.sheets.reading import SHEET, codes, opened, plan_of, refusal, sketch, with_part, workbook

LINES = ["Nr.;Vorgang;Dauer;Vorgänger", "1;Gründung;2,5;", "2;Gerüst;1;1", '3;Dach;3;"1;2"']
TEXT = "\n".join(LINES) + "\n"
ROWS = [["ID", "Name", "Duration", "Pred"], [1, "Walls", 2], [2, "Roof", 3, 1]]
PORCH = FIXTURES / "sheets" / "porch"


def is_the_german_list(plan):
    return (sketch(plan), plan.tasks[0].name, codes(plan)) == ("1=2.5 2=1<1 3=3<1,2", "Gründung", [])


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_encodings(encoding):
    assert is_the_german_list(plan_of(TEXT.encode(encoding)))


@pytest.mark.parametrize(
    ("encoding", "header", "name"),
    [
        ("cp1251", "Код;Название;Длительность;Предшественники", "Стены"),
        ("cp1250", "Kod;Czynność;Czas;Poprzedniki", "Ściany żelbetowe"),
        ("gbk", "编号;任务名称;工期;前置任务", "墙体"),
        ("shift_jis", "ID;タスク名;期間;先行タスク", "壁"),
    ],
)
def test_the_headers_reveal_the_code_page(encoding, header, name):
    assert plan_of(f"{header}\n1;{name};2;\n".encode(encoding)).tasks[0].name == name


def test_a_guessed_code_page_is_announced_and_can_be_named():
    content = "ID;Name;Duration;Pred\n1;Café;2;\n".encode("cp1252")
    assert (plan_of(content).tasks[0].name, codes(plan_of(content))) == ("Café", ["encoding-guessed"])
    assert codes(plan_of(content, encoding="windows-1252")) == []
    assert "--encoding" in refusal(content, encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace(";", "\t"),
        TEXT.replace(";", "|"),
        TEXT.replace(";", " "),
        TEXT.replace(";", "; "),
        TEXT.replace("2,5", '"2,5"').replace(";", ","),
        TEXT.upper().replace("GRÜNDUNG", "Gründung"),
        "sep=;\n" + TEXT,
        "Rohbau, Stand 4. Januar, Entwurf\n\n" + TEXT,
        "\n\n".join(LINES),
        TEXT.replace("\n", ";;\n") + ";;;;;\n\x1a",
    ],
)
def test_separators_and_line_ends(text):
    assert is_the_german_list(plan_of(text.encode()))


def test_the_writer_is_told_how_the_text_was_saved():
    document = opened(codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le"), name="plan.txt")
    assert vars(document.text_format) == {
        "encoding": "utf-16-le",
        "bom": b"\xff\xfe",
        "delimiter": ";",
        "decimal": ",",
    }
    assert document.suffixes == (".txt",)


def test_an_unquoted_separator_is_never_read_in_silence():
    assert "row 4" in refusal("ID,Pred,Duration\n1,,2\n2,,3\n3,1,2,4\n")
    assert "row 3" in refusal("ID,Duration,Pred,Note\n1,2,,\n2,2,5,1,\n3,1,2,\n")
    plan = plan_of("ID,Duration,Pred\n1,2,\n2,3,\n3,4,1,2\n")
    assert (sketch(plan), codes(plan)) == ("1=2 2=3 3=4<1,2", ["links-unquoted"])


def test_the_format_goes_by_content():
    assert opened(workbook(ROWS), name="plan.csv").suffixes == (".xlsx",)
    assert opened(TEXT, name="plan.xlsx").suffixes == (".csv",)
    with_macros = with_part(
        workbook(ROWS),
        "[Content_Types].xml",
        lambda xml: xml.replace(
            b"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main"
        ),
    )
    assert opened(with_macros, name="plan.xlsx").suffixes == (".xlsm",)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_workbooks_saved_by_libreoffice(suffix, tmp_path):
    path = PORCH.with_suffix(suffix)
    plan = read(path)
    assert sketch(plan) == "1=[2,3] 2=2 3=3<2 4=1<1:FS+1"
    assert (plan.start, plan.tasks[1].progress.remaining_share) == (datetime(2027, 1, 4, 8), 0.5)
    assert "cell C3: the formula gives the error #DIV/0!" in refusal(path.read_bytes(), sheet="Broken")
    result = enrich(path, tmp_path / "out.xlsx", gamma=1, overrun="50%", runs=0)
    assert ("values-only" in [notice.code for notice in result.warnings]) == (suffix != ".xlsx")
    assert sketch(read(tmp_path / "out.xlsx", sheet="Tasks")) == sketch(plan)


@pytest.mark.parametrize("column", [0, 2, 3])
def test_a_formula_without_its_result(column):
    rows = [*ROWS[:2], [*ROWS[2][:column], "=A2", *ROWS[2][column + 1 :]]]
    assert re.search(f"cell {'ABCD'[column]}3: .* recalculate it and save it", refusal(workbook(rows)))


def test_formulas_outside_the_inputs_need_no_result():
    assert sketch(plan_of(workbook([[*ROWS[0], "Cost"], [*ROWS[1], None, "=C2*9"], ROWS[2]]))) == "1=2 2=3<1"


def test_the_1904_date_system():
    def from_1904(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904

    for start in (date(2027, 1, 4), (date(2027, 1, 4) - date(1904, 1, 1)).days):
        content = workbook([["ID", "Duration", "Pred", "Start"], [1, 2, None, start]], from_1904)
        assert plan_of(content).start == datetime(2027, 1, 4, 8)


def test_number_formats_that_carry_meaning():
    def dress(sheet):
        sheet["A2"].number_format = "0000"
        sheet["B2"].number_format = '0.0 "wks"'
        sheet["D2"].number_format = "0%"

    plan = plan_of(
        workbook([["ID", "Duration", "Pred", "% Done"], [10, 1.125, None, 0.01], [20, 1, 10, 50]], dress)
    )
    assert sketch(plan) == "0010=5.625 20=1<0010"
    assert [task.progress.remaining_share for task in plan.tasks] == [0.99, 0.5]


def test_a_sheet_with_prefixes_and_without_addresses():
    def unusual(xml):
        xml = re.sub(rb' r="\w+"', b"", xml).replace(b"xmlns=", b"xmlns:x=")
        return re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml)

    content = with_part(workbook([ROWS[0], [1, "Walls", 2, "-"], [2, "Roof", 3, "=A2"]]), SHEET, unusual)
    assert "cell D3" in refusal(content)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (codecs.BOM_UTF8, "empty"),
        (b";;;\n;;;\n", "no tasks"),
        (b"ID;Duration;Pred\n", "no tasks"),
        (workbook([]), "no tasks"),
        (b"Dear Ann,\nthe plan follows.\n", "no task table"),
        (workbook(ROWS)[:2000], "cut short"),
        (PORCH.with_suffix(".xls").read_bytes()[:3000], "cut short"),
        (with_part(workbook(ROWS), SHEET, lambda xml: xml[: xml.index(b'<row r="3"')]), "cut short"),
        (b'ID,Name,Duration,Pred\n1,Walls,2,\n2,"Roof,3,1\n3,Paint,1,2\n', "row 3"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PK\x05\x06" + bytes(18), "zip archive"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a kind of file"),
        (b"%PDF-1.7\n", "not a kind of file"),
        (b"<html><table><tr><td>ID</td></tr></table></html>", "not a kind of file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_cannot_be_read(content, problem):
    message = refusal(content, name="plan.xlsx")
    assert message.startswith("plan.xlsx") and problem in message


def test_no_entity_is_resolved(tmp_path):
    (tmp_path / "note.txt").write_text("Outside", encoding="utf-8")
    doctype = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "note.txt").as_uri()}">]>'.encode()
    content = with_part(workbook(ROWS), SHEET, lambda xml: doctype + xml.replace(b"<v>2</v>", b"<v>&e;</v>"))
    assert "XML entities" in refusal(content)


def test_one_stray_byte_in_utf8_is_named():
    content = "ID;Name;Duration;Pred\n1;Größe Tür, Wände;2;\n".encode() + b"2;Caf\xe9;1;1\n"
    assert "line 3" in refusal(content)


def test_a_panic_in_the_library_is_not_printed(capfd):
    damaged = bytearray(PORCH.with_suffix(".xls").read_bytes())
    damaged[4555] = 229
    assert "damaged" in refusal(bytes(damaged))
    assert capfd.readouterr().err == ""


def test_merged_dates_in_an_ods():
    def row(name, dates):
        return f"<table:table-row>{cell(name)}{dates}</table:table-row>"

    def cell(text, rows=1):
        start = f'<table:table-cell office:value-type="string" table:number-rows-spanned="{rows}">'
        return f"{start}<text:p>{text}</text:p></table:table-cell>"

    rows = row("Task", cell("Start") + cell("End")) + row(
        "Dig", cell("2027-01-04", 2) + cell("2027-01-05", 2)
    )
    rows += row("Pump", "<table:covered-table-cell/>" * 2)
    content = with_part(
        PORCH.with_suffix(".ods").read_bytes(),
        "content.xml",
        lambda xml: re.sub(rb"(?s)<table:table-row.*</table:table-row>", rows.encode(), xml),
    )
    assert sketch(plan_of(content)) == "Dig=2 Pump=2"
