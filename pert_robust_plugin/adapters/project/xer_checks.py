"""What MPXJ would pass over in an XER file: its encoding, a lost end, further projects, broken links."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime

from pert_robust_plugin.adapters.project.source import ListedProject, Source
from pert_robust_plugin.adapters.project.xml_text import decode, marked_encoding
from pert_robust_plugin.model import Notice, Remedy

_Row = dict[str, str]
_Line = tuple[str, list[str], str, list[str]]
"""Its table, that table's field names, and its own mark and cells."""
_TABLES = ("PROJECT", "PROJWBS", "TASK", "TASKPRED")
_DATES = ("act_start_date", "act_end_date", "cstr_date", "cstr_date2", "target_start_date", "target_end_date")
_NUMBER_FIELD = re.compile(r"_(cnt|qty|per_hr|pct|cost|number)$")
_SIGNS = {"decimal_symbol": ".", "digit_group_symbol": ","}
_ENCODING_GUESSED = Notice.of(
    "encoding-guessed",
    "The file does not say how its text is encoded, and was read as Western European.",
    Remedy(
        "If task names look wrong, name the encoding with {option}, such as cp1251 or cp1256.", "encoding"
    ),
)


def check_xer(source: Source) -> None:
    """Also leaves the content in UTF-8, spelt as MPXJ needs it."""
    text, is_guessed = _decode(source)
    text = text.lstrip("\ufeff \t\r\n")
    if not re.search(r"\n%E\b", text):
        raise source.cut_short()
    lines = list(_lines(text))
    source.content, tables = _respelt(lines).encode("utf-8"), _tables(lines)
    # Currency signs are in nearly every file; only the names of tasks show in the results.
    if is_guessed and not all(row["task_name"].isascii() for row in tables["TASK"]):
        source.notices.append(_ENCODING_GUESSED)
    source.xer_tasks = tables["TASK"]
    occupied = {row["proj_id"] for row in tables["TASK"]}
    # The others are there only as the far end of a link.
    exported = [row for row in tables["PROJECT"] if row["export_flag"] != "N"] or tables["PROJECT"]
    # A baseline that was exported with its project is no plan to choose.
    keys = {row["proj_id"] for row in exported}
    exported = [row for row in exported if row["orig_proj_id"] not in keys - {row["proj_id"]}] or exported
    names = {row["proj_id"]: row["wbs_name"] for row in tables["PROJWBS"] if row["proj_node_flag"] == "Y"}
    listed = [
        ListedProject(
            _key(source, row, "proj_id"),
            row["proj_short_name"],
            names.get(row["proj_id"], ""),
            row["proj_id"] in occupied,
        )
        for row in exported
    ]
    project = str(source.choose_project(listed))
    tasks = {row["task_id"]: row for row in tables["TASK"] if row["proj_id"] == project}
    for key, task in tasks.items():
        _check_dates(source, task)
        source.inventory.tasks[key] = _label(task)
    ends = (("task_id", "pred_task_id", "pred_proj_id"), ("pred_task_id", "task_id", "proj_id"))
    for link in tables["TASKPRED"]:
        source.inventory.links.add((link["pred_task_id"], link["task_id"], link["pred_type"]))
        for own, other, other_project in ends:
            if link[own] in tasks and link[other] not in tasks:
                uid = _key(source, link, own)
                if link[other_project] in (project, ""):
                    source.unknown_link(uid, _label(tasks[link[own]]), link[other])
                else:
                    source.flagged["external-links"].add(uid)


def _decode(source: Source) -> tuple[str, bool]:
    """And whether the encoding is a guess."""
    if encoding := marked_encoding(source.content) or source.options.encoding:
        return decode(source.name, source.content, encoding), False
    try:
        return source.content.decode("utf-8"), False
    except UnicodeDecodeError:
        return source.content.decode("cp1252", errors="replace"), True


def _lines(text: str) -> Iterator[_Line]:
    table = ""
    fields: list[str] = []
    for line in text.split("\n"):
        mark, *cells = line.rstrip("\r").split("\t")
        if mark == "%T" and cells:
            table = cells[0].strip().upper()
        elif mark == "%F":
            fields = [cell.strip().lower() for cell in cells]
        yield table, fields, mark, cells


def _respelt(lines: Iterable[_Line]) -> str:
    """MPXJ takes the decimal sign from the currency, which need not be the one that the numbers have."""
    respelt = []
    for table, fields, mark, cells in lines:
        if mark == "%R" and table == "CURRTYPE":
            cells = [_SIGNS.get(field, cell) for field, cell in zip(fields, cells, strict=False)]
        elif mark == "%R" and "," in "".join(cells):
            cells = [
                cell.replace(",", ".") if _NUMBER_FIELD.search(field) else cell
                for field, cell in zip(fields, cells, strict=False)
            ]
        respelt.append("\t".join((mark, *cells)))
    # A cell that starts with a quotation mark would swallow the rest of its row.
    return "\r\n".join(respelt).replace('\t"', '\t "')


def _tables(lines: Iterable[_Line]) -> dict[str, list[_Row]]:
    tables: dict[str, list[_Row]] = {name: [] for name in _TABLES}
    for table, fields, mark, cells in lines:
        if mark == "%R" and table in tables:
            tables[table].append(defaultdict(str, zip(fields, map(str.strip, cells), strict=False)))
    return tables


def _label(task: _Row) -> str:
    return f'{task["task_code"]} "{task["task_name"]}"'


def _key(source: Source, row: _Row, field: str) -> int:
    if not row[field].isdecimal():
        raise source.unreadable("a row", field, row[field], "12")
    return int(row[field])


def _check_dates(source: Source, task: _Row) -> None:
    for field in _DATES:
        try:
            if task[field]:
                datetime.fromisoformat(task[field])
        except ValueError:
            raise source.unreadable(f"task {_label(task)}", field, task[field], "2027-03-01 08:00") from None
