"""Risk registers: read as people keep them, and written so that they can be kept."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from pert_robust_plugin.adapters.risks.columns import COLUMNS
from pert_robust_plugin.adapters.risks.entries import Entries
from pert_robust_plugin.adapters.risks.finding import find_register, grid_of_rows, own_sheet
from pert_robust_plugin.adapters.risks.join import RegisterReader, RiskError
from pert_robust_plugin.adapters.sheets.files.opening import read_grids
from pert_robust_plugin.model import Notice, Plan, Remedy
from pert_robust_plugin.options.kinds import LoadedFile
from pert_robust_plugin.options.reading import ReadOptions

__all__ = ["COLUMNS", "RiskError", "join_risks", "register_rows", "register_workbook"]


def join_risks(plan: Plan, given: Mapping[str, Any], options: ReadOptions) -> Plan:
    """With the register among the `given` options: `risks`, or else the filled-in sheet of `estimates`."""
    register, estimates, shared = given.get("risks"), given.get("estimates"), options.for_side_files()
    table = own_sheet(read_grids(estimates.name, estimates.content, options)) if estimates else None
    if table and register is not None and register != estimates:
        plan = replace(plan, notices=(*plan.notices, _passed_over(table.grid.title)))
    if isinstance(register, LoadedFile):
        table = find_register(register.name, read_grids(register.name, register.content, shared))
    elif register is not None:
        table = find_register("the risks", [grid_of_rows(register)]) if register else None
    if table is None:
        return plan
    return RegisterReader(
        plan, table, shared, given.get("probability_scale"), given.get("impact_scale")
    ).joined()


def _passed_over(sheet: str) -> Notice:
    remedy = Remedy("Copy them into the register, or leave out {option}.", "risks")
    return Notice.of("risks-sheet-not-used", f"{sheet} has risks too, but only the register's count.", remedy)


def register_rows(name: str, content: bytes) -> list[dict[str, str]]:
    """Any register as text under the headers of `COLUMNS`. It needs no plan, and keeps cells that are wrong."""
    entries = Entries(find_register(name, read_grids(name, content, ReadOptions())))
    return [{column.header: entry[column.key] for column in COLUMNS} for entry in entries]


def register_workbook(rows: Sequence[Mapping[str, object]]) -> bytes:
    """An .xlsx with rows such as those of `register_rows`."""
    # Reading needs no openpyxl, which is slow to import.
    from pert_robust_plugin.adapters.risks.form import add_risks_sheet
    from pert_robust_plugin.adapters.writers.memory_workbook import MemoryWorkbook

    workbook = MemoryWorkbook()
    add_risks_sheet(workbook, rows)
    return workbook.to_bytes()
