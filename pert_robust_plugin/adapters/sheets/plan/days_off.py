"""The days off: a country's public holidays, or the dates in a file."""

import re
import warnings
from collections.abc import Iterator
from datetime import date, timedelta

from pert_robust_plugin.adapters.document import LoadedFile, ReadOptions
from pert_robust_plugin.adapters.sheets.files.cells import Cell, CellError, text_of
from pert_robust_plugin.adapters.sheets.files.grid import Grid
from pert_robust_plugin.adapters.sheets.files.opening import read_grids
from pert_robust_plugin.adapters.sheets.grammar.dates import (
    ORDERS,
    looks_like_date,
    order_option,
    parse_date,
    readings,
)
from pert_robust_plugin.adapters.sheets.plan.calendars import day_of
from pert_robust_plugin.model import Notice, OptionError, Plan, PlanError, Remedy, limits, list_some

_COUNTRY = re.compile(r"([A-Za-z]{2,3})(?:[-_/ ](\w{1,20}))?")
_YEARS = 100
_LONGEST_CLOSURE = 366


def read_holidays(options: ReadOptions, first_year: int) -> set[date]:
    if isinstance(options.holidays, LoadedFile):
        return listed_days(options.holidays, options)
    years = range(first_year, min(first_year + _YEARS, limits.LAST_YEAR))
    return _public_holidays(*_country_and_region(str(options.holidays)), years)[0]


def holiday_notices(options: ReadOptions, plan: Plan) -> Iterator[Notice]:
    """What a country's code leaves out, in the years of the plan and the one after."""
    if plan.start is None or options.holidays is None or isinstance(options.holidays, LoadedFile):
        return
    country, region = _country_and_region(str(options.holidays))
    last = max((task.planned_finish or plan.start).year for task in plan.tasks)
    years = range(
        plan.start.year, min(max(last, plan.start.year) + 2, plan.start.year + _YEARS, limits.LAST_YEAR)
    )
    days, is_whole = _public_holidays(country, region, years)
    as_file = Remedy("List the days off in a file, and give that with {option}.", "holidays")
    if missing := sorted({*years} - {day.year for day in days}):
        named = list_some([str(year) for year in missing])
        yield Notice.of(
            "holidays-unknown", f"No public holidays are known for {country} in {named}.", as_file
        )
    elif not is_whole:
        problem = f"Only some of the public holidays are known for {country} in the years of this plan."
        yield Notice.of("holidays-unknown", problem, as_file)
    worked = {weekday for weekday, hours in enumerate(plan.calendar.week) if hours}
    if region is None and (
        choices := tuple(
            f"{country}-{own}"
            for own in _regions(country)
            if any(day.weekday() in worked for day in _public_holidays(country, own, years[:2])[0] - days)
        )
    ):
        yield Notice.of(
            "holidays-regional",
            f"{country} alone leaves out the holidays of its regions.",
            Remedy(
                f"If the team has those off, give {{option}} as one of {list_some(choices, 6)}.",
                "holidays",
                choices=choices,
            ),
        )


def listed_days(file: LoadedFile, options: ReadOptions) -> set[date]:
    grids = read_grids(file.name, file.content, ReadOptions())
    if days := {day for grid in grids for day in days_in(grid, options)}:
        return days
    raise PlanError(f"{file.name}: there are no dates. List a holiday in each row, like 2027-12-24.")


def _country_and_region(given: str) -> tuple[str, str | None]:
    if not (code := _COUNTRY.fullmatch(given.strip())):
        sentence = "{option} is neither a file that can be read nor a country code such as US, GB or DE-BY."
        raise PlanError("", Remedy(sentence, "holidays", given))
    country = code[1].upper()
    try:
        regions = {known.upper(): known for known in _regions(country)}
    except (NotImplementedError, TypeError):
        # The library looks the code up among all its names, of which MON and MAY are numbers.
        advice = "Give a country code such as US, GB or DE-BY, or a file of dates."
        raise OptionError("", Remedy(f'{{option}} cannot be "{code[0]}". {advice}', "holidays")) from None
    if code[2] and code[2].upper() not in regions:
        choices = tuple(f"{country}-{known}" for known in regions.values())
        advice = f"Give {country} alone{', or one of ' * bool(choices)}{list_some(choices, 60)}."
        raise OptionError(
            "", Remedy(f'{{option}} cannot be "{code[0]}". {advice}', "holidays", choices=choices)
        )
    return country, regions[code[2].upper()] if code[2] else None


def _regions(country: str) -> tuple[str, ...]:
    import holidays

    return holidays.country_holidays(country).subdivisions


def _public_holidays(country: str, region: str | None, years: range) -> tuple[set[date], bool]:
    """The days, and whether the library vouches for all those years: it warns where its tables end."""
    import holidays

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        days = set(holidays.country_holidays(country, subdiv=region, years=years))
    return days, not any(warning.category is UserWarning for warning in caught)


def _dates_in(row: list[Cell]) -> list[Cell]:
    """Also where a comma split "January 4, 2027", or a name follows the date in one cell."""
    texts = [text_of(cell) for cell in row if text_of(cell)]
    parts = [
        part
        for cell in row
        for part in (re.split(r" - | to | – |\.\.", cell) if isinstance(cell, str) else [cell])
    ]
    for cells in (parts, [" ".join(texts)], " ".join(texts).split()):
        if found := [cell for cell in cells if looks_like_date(cell)]:
            return found
    return []


def days_in(grid: Grid, options: ReadOptions) -> Iterator[date]:
    """A row holds one date, or the first and last day of a closure."""
    rows = {n: _dates_in(row) for n, row in enumerate(grid.rows) if not text_of(row[0]).startswith("#")}
    cells = [cell for found in rows.values() for cell in found]
    possible = [order for order in ORDERS[:2] if all(order in readings(cell) for cell in cells)]
    order = order_option(options.date_order) or (possible[0] if len(possible) == 1 else None)
    started = False
    for number, found in rows.items():
        try:
            days = [day_of(day) for cell in found if (day := parse_date(cell, order, grid.epoch))]
            text = " ".join(map(text_of, grid.rows[number]))
            if not days and re.search(r"\d" if started else r"\d[-./]\d", text):
                raise CellError("there is no date that can be read. Write it like 2027-12-24.")
            if len(days) == 2 and not 0 <= (days[1] - days[0]).days <= _LONGEST_CLOSURE:
                raise CellError(
                    "two dates are the first and last day off, at most a year apart. Correct them."
                )
        except CellError as error:
            raise PlanError(f"{grid.title}, row {number + 1}: {error.problem}", *error.remedies) from None
        started = started or bool(days)
        yield from days
        if len(days) == 2:
            yield from (days[0] + timedelta(step) for step in range((days[1] - days[0]).days))
