"""Finding estimates, commitments and weights in a plan's custom fields."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pert_robust_plugin.adapters.document import ReadOptions
from pert_robust_plugin.adapters.estimates.conventions import overriding_notice
from pert_robust_plugin.adapters.project.custom_fields import Amount, CustomField, CustomFields, Value
from pert_robust_plugin.adapters.project.fields import STORED_ESTIMATES
from pert_robust_plugin.adapters.project.values import Units
from pert_robust_plugin.adapters.sheets.grammar import durations
from pert_robust_plugin.adapters.sheets.grammar.headers import POINTS, estimate_role, read_header
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import means
from pert_robust_plugin.model import Estimate, Notice, Plan, PlanError, Remedy, Task, list_some, task_error

_SYNONYMS = {"min": "optimistic", "max": "pessimistic"}
_KINDS_FOR = {
    **dict.fromkeys(POINTS, ("duration", "number", "text")),
    "commit": ("flag", "text", "number"),
    "weight": ("number",),
}
_PERT_TOOL_FIELDS = dict(zip(POINTS, ("Duration1", "Duration2", "Duration3"), strict=True))
_UNITS = ("minute", "hour", "day", "week", "month")
_UNIT_CHOICES = tuple(f"{unit}s" for unit in _UNITS)

_Fields = Mapping[str, CustomField]
"""By role."""


class EstimateReader:
    def __init__(self, plan: Plan, fields: CustomFields, units: Units, options: ReadOptions) -> None:
        self._plan = plan
        self._fields = fields
        self._units = units
        self._options = options
        self._notices: list[Notice] = []
        self._readings: list[tuple[str, str]] = []
        self._given = self._given_fields()
        self.own = self._own_estimates()
        """Each task's estimate in the planner's own fields, whatever an earlier run stored."""

    def plan(self) -> Plan:
        """The plan with all that its custom fields say."""
        columns = zip(self._with_stored(), self._values("commit"), self._values("weight"), strict=True)
        tasks = tuple(
            replace(task, estimate=estimate, commit=_is_yes(commit), weight=_weight(weight))
            if estimate or commit or weight
            else task
            for task, (estimate, commit, weight) in zip(self._plan.tasks, columns, strict=True)
        )
        notices = (*self._plan.notices, *self._notices)
        return replace(self._plan, tasks=tasks, readings=tuple(self._readings), notices=notices)

    def _given_fields(self) -> dict[str, CustomField]:
        given, unused = {}, []
        for typed, name in self._options.column.items():
            role = _SYNONYMS.get(typed.casefold(), typed.casefold())
            if role not in _KINDS_FOR:
                unused.append(f"{typed}={name}")
            elif (field := self._fields.named(name)) and field.kind in _KINDS_FOR[role]:
                given[role] = field
            else:
                known = [
                    f'"{field.alias}"' for field in self._fields.aliased if field.kind in _KINDS_FOR[role]
                ]
                raise PlanError(
                    f'{self._plan.source}: there is no custom {" or ".join(_KINDS_FOR[role])} field "{name}" '
                    f"for the role {typed}.",
                    Remedy(
                        "Give {option} a field's name, such as Number1, or its alias"
                        f"{': ' if known else ''}{list_some(known, 20)}.",
                        "column",
                        choices=tuple(f"{role}={alias[1:-1]}" for alias in known),
                    ),
                )
        if unused:
            message = f"Not used: {list_some(unused)}. A project file's roles are {list_some([*_KINDS_FOR])}."
            self._notices.append(Notice("unused-options", message))
        return given

    def _own_estimates(self) -> list[Estimate | None]:
        is_given = not self._given.keys().isdisjoint(POINTS)
        fields = self._named_fields(is_given) or self._pert_tool_fields()
        units = self._units_of(fields, is_given)
        if units is None:
            return [None] * len(self._plan.tasks)
        self._readings += [(role, field.label) for role, field in fields.items()]
        # A field that nobody filled in reads as zero.
        return self._estimates(fields, units, zero_is_blank=True)

    def _named_fields(self, is_given: bool) -> _Fields:
        if not (is_given or self._aliased("pessimistic")):
            return {}
        named = {role: field for role in POINTS if (field := self._given.get(role) or self._aliased(role))}
        # A lone "B" or "P" could be anything.
        says_so = (
            is_given or len(named) > 1 or read_header(named["pessimistic"].alias).scores.get("pessimistic")
        )
        return named if says_so else {}

    def _with_stored(self) -> list[Estimate | None]:
        ours = {} if self._options.forgets("estimates") else self._fields.ours
        fields = {role: ours[header] for role, header in STORED_ESTIMATES.items() if header in ours}
        self._readings += [(role, field.label) for role, field in fields.items()]
        stored = self._estimates(fields, dict.fromkeys(fields, "day"), zero_is_blank=False)
        pairs = list(zip(stored, self.own, strict=True))
        if overridden := [index for index, (kept, own) in enumerate(pairs) if kept and own and kept != own]:
            how = f"clear {list_some([*STORED_ESTIMATES.values()])}"
            self._notices.append(overriding_notice(self._plan, overridden, how))
        return [kept or own for kept, own in pairs]

    def _aliased(self, role: str) -> CustomField | None:
        def fit(field: CustomField) -> tuple[bool, bool, int]:
            # "Expected" is the most likely duration in Project's PERT tool, but elsewhere the mean.
            scores = read_header(field.alias).scores
            return field.kind == "duration", "expected" not in scores, scores.get(role, 0)

        found = [
            field
            for field in self._fields.aliased
            if field.kind in _KINDS_FOR[role]
            and field not in self._given.values()
            and _role_of(field.alias) == role
            and any(field.values)
            and (field.kind != "text" or role == "commit" or any(map(_starts_with_digit, field.values)))
        ]
        best = [field for field in found if fit(field) == max(map(fit, found))]
        if len(best) > 1:
            choices = tuple(f"{role}={field.alias}" for field in best)
            raise PlanError(
                f"{self._plan.source}: {list_some([field.label for field in best])} could each be the {role} "
                "estimate.",
                Remedy("Say which, as in {option}.", "column", choices[0], choices),
            )
        return best[0] if best else None

    def _pert_tool_fields(self) -> _Fields:
        """Project's PERT tool fills Duration1 to Duration3, often without naming them."""
        found = {role: self._fields.named(name) for role, name in _PERT_TOOL_FIELDS.items()}
        fields = {role: field for role, field in found.items() if field and not field.alias}
        if len(fields) < len(POINTS) or not any(fields["pessimistic"].values):
            return {}
        estimates = self._estimates(fields, dict.fromkeys(fields, "day"), zero_is_blank=True)
        rows = {index: _points(estimate) for index, estimate in enumerate(estimates) if estimate}
        ranges = [row for row in rows.values() if len(row) == 3 and row == sorted(row) and row[0] < row[2]]
        if 2 * len(ranges) < sum(len(set(row)) > 1 or len(row) < 3 for row in rows.values()) or not ranges:
            return {}
        names = list_some([*_PERT_TOOL_FIELDS.values()])
        if disordered := [index for index, row in rows.items() if row != sorted(row)]:
            message = (
                f"{names} look like three-point estimates, but were not used, because they are out of order "
                "for {tasks}. Correct them to have them used."
            )
            self._notices.append(self._plan.notice("estimates-not-used", message, disordered))
            return {}
        message = (
            f"{names} have no names, and were read as the optimistic, most likely and pessimistic durations "
            "because their values are ordered that way. If they mean something else, give them names."
        )
        self._notices.append(Notice("estimates-guessed", message))
        return fields

    def _units_of(self, fields: _Fields, is_given: bool) -> dict[str, str] | None:
        """The unit of a bare number in each field; None where it cannot be told."""
        if self._options.unit:
            return dict.fromkeys(fields, durations.unit_named(self._options.unit))
        bare = {role: field for role, field in fields.items() if any(map(_is_bare_number, field.values))}
        stated = {role: unit for role, field in bare.items() if (unit := self._unit_in(field.alias))}
        units = dict.fromkeys(fields, next(iter(stated.values()), "day")) | stated
        if stated or not bare:
            return units
        names = list_some([field.label for field in bare.values()])
        if unit := self._unit_that_fits(bare.values()):
            message = (
                f"The numbers in {names} have no unit, and were read as {unit}s, which fits the plan's own "
                "durations."
            )
            self._notices.append(
                Notice.of(
                    "unit-guessed",
                    message,
                    Remedy("If that is wrong, give {option}.", "unit", choices=_UNIT_CHOICES),
                )
            )
            return dict.fromkeys(fields, unit)
        doubt = f"numbers in {names} have no unit, and no one unit fits the plan's own durations"
        if is_given:
            raise PlanError(
                f"{self._plan.source}: the {doubt}.",
                Remedy("Give their unit, such as {option}.", "unit", "days", _UNIT_CHOICES),
            )
        remedy = Remedy(
            "If they are estimates, give their unit, such as {option}.", "unit", "days", _UNIT_CHOICES
        )
        self._notices.append(Notice.of("estimates-not-used", f"The {doubt}, so they were not used.", remedy))
        return None

    def _unit_in(self, alias: str) -> str | None:
        word = read_header(alias).unit
        return self._grammar("day").unit_of(word, 1) if word else None

    def _unit_that_fits(self, fields: Iterable[CustomField]) -> str | None:
        """The one unit with which most planned durations lie within their estimates."""
        fits: Counter[str] = Counter()
        estimated = 0
        minutes = {unit: self._grammar(unit).length(1, unit).minutes for unit in _UNITS}
        for task, *values in zip(self._plan.tasks, *(field.values for field in fields), strict=True):
            numbers = [float(str(value).replace(",", ".")) for value in values if _is_bare_number(value)]
            if task.duration and numbers:
                estimated += 1
                # Neighbouring units differ at least fourfold, so a lone maximum leaves no doubt either.
                low, high = min(numbers) if numbers[1:] else numbers[0] / 3, max(numbers)
                fits.update(unit for unit in _UNITS if low <= task.duration / minutes[unit] <= high)
        best = [unit for unit in fits if fits[unit] == max(fits.values()) and 2 * fits[unit] >= estimated]
        return best[0] if len(best) == 1 else None

    def _grammar(self, unit: str, elapsed: bool = False) -> durations.Units:
        """A task that runs on the clock has its estimates on the clock."""
        day, week, month = (self._units.minutes_in[name] for name in ("DAYS", "WEEKS", "MONTHS"))
        units = durations.Units(unit, day, week, month, decimal=self._options.decimal)
        return units.on_the_clock() if elapsed else units

    def _estimates(
        self, fields: _Fields, units: Mapping[str, str], zero_is_blank: bool
    ) -> list[Estimate | None]:
        estimates = []
        for index, task in enumerate(self._plan.tasks):
            points = {
                role: self._minutes(task, field, value, units[role])
                for role, field in fields.items()
                if (value := field.values[index]) is not None and (value or not zero_is_blank)
            }
            estimates.append(Estimate(**points) if any(points.values()) else None)
        return estimates

    def _minutes(
        self, task: Task, field: CustomField, value: Amount | float | str, unit: str
    ) -> float | None:
        if isinstance(value, Amount):
            return round(
                value.number * self._units.minutes_in.get("ELAPSED_" * task.elapsed + value.unit, 0), 4
            )
        try:
            length = durations.parse_length(value, self._grammar(unit, task.elapsed))
        except PlanError as error:
            problem = (
                f'has "{value}" in {field.label}, which is not a duration. Write it like 5 or "2.5 days".'
            )
            raise task_error(self._plan.source, task, problem) from error
        return None if length is None else length.minutes

    def _values(self, role: str) -> Sequence[Value]:
        if field := self._given.get(role) or self._aliased(role):
            self._readings.append((role, field.label))
            return field.values
        return [None] * len(self._plan.tasks)


def _role_of(alias: str) -> str | None:
    if alias.casefold() in ("commit", "weight"):
        return alias.casefold()
    # Person-hours are no duration.
    return None if re.search(r"\b(work|effort)\b", alias, re.IGNORECASE) else estimate_role(alias)


def _points(estimate: Estimate) -> list[float]:
    return [minutes for role in POINTS if (minutes := getattr(estimate, role)) is not None]


def _starts_with_digit(value: Value) -> bool:
    return isinstance(value, str) and value[:1].isdecimal()


def _is_bare_number(value: Value) -> bool:
    if isinstance(value, str):
        return value.replace(",", ".").replace(".", "", 1).isdecimal()
    return isinstance(value, float) and value != 0


def _is_yes(value: Value) -> bool:
    return means(value, "yes") if isinstance(value, str) else bool(value)


def _weight(value: Value) -> float | None:
    return value if isinstance(value, float) and value else None
