"""The grammar of link cells: "A,B", "BDE", "I-J-K", "3FS+2 days", "(SS)A". The known IDs settle most doubts."""

import math
import re
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import NamedTuple

from pert_robust_plugin.adapters.sheets.files.cells import (
    DECIMAL_REMEDY,
    Cell,
    CellError,
    parse_number,
    plain,
    quoted,
    text_of,
)
from pert_robust_plugin.adapters.sheets.grammar.durations import Length, Units
from pert_robust_plugin.adapters.sheets.grammar.task_references import Names
from pert_robust_plugin.adapters.sheets.grammar.vocabulary import is_nothing, meanings, means
from pert_robust_plugin.model import LinkType

_WORD = r"[^\W\d_]+"
_LETTERS = re.compile(_WORD)
_NUMBERED = re.compile(r"(\d+)([A-Za-z]{2}(?:[+-][\d.]+ ?[A-Za-z%]+)?)")
_CODES_IN_A_ROW = re.compile(r"(?:[A-Za-z]+\d+){2,}")
_LIST = re.compile(r"\s*[,;\n]\s*")
_BETWEEN = re.compile(r"""[\s,;+\-/&|.()\[\]{}'"#>→]*""")
_ENDED = re.compile(r"""$|[\s,;+\-/&|()\[\]{}'">→]|\.(?!\w)""")
_CUT = re.compile(r"(?<=\S)(?:(?!\w)|(?<=\d)(?=[^\W\d])|(?<=\W)|(?=\w\w(?![^\W\d])))")
_CODE = re.compile(rf"( ?[(\[:_-]? ?)({_WORD})([ _-]{_WORD})?([ _-]{_WORD})?")
_PREFIX = re.compile(r"(\w\w)(?:[)\]:] ?| )")
_LAG = re.compile(r"[)\]]? ?[,:]? ?[(\[]? ?(?:lag:? ?)?(\+ ?-|[+-])? ?(?=[.,]?\d)", re.IGNORECASE)
_AMOUNT = re.compile(rf"(\d*)(?:([.,])(\d+))?( ?)(e?%|{_WORD}(?:\(\w+\))?)?( {_WORD})?")
_UNKNOWN = re.compile(r"\d+(?:\.\d+)*(?=[^\W\d]{2}\b)|[^\s,;+/&|()\[\]'\"]*\d[^\s,;+/&|()\[\]'\"]*|\w{1,3}\b")
_GANTTPROJECT_LAG = re.compile(r"(?<=-[FS][FS])[=>]P(-?\d+)D")
_LONGEST = 40_000


class Reference(NamedTuple):
    task: str
    known: bool = True
    type: LinkType | None = None
    lag: Length | None = None
    lag_share: float = 0.0


def link_type(text: str, languages: frozenset[str]) -> LinkType | None:
    found = meanings("links", text, languages)
    if len(found) > 1:
        raise CellError(f'the link type "{text}" could mean {" or ".join(found)}. Write FS, SS, FF or SF.')
    return LinkType(found[0]) if found else None


class LinkGrammar:
    """Reads the cells of one column, whose habits as a whole decide what a lone cell leaves open."""

    def __init__(self, names: Names, units: Units, column: Iterable[Cell] = ()) -> None:
        self._names, self._units = names, units
        self._suffixes: dict[str, Reference | None] = {}
        text = "\n".join(cell for cell in column if isinstance(cell, str))
        self._semicolons = ";" in text
        self._commas = bool(re.search(r"(?m)^[^+\n-]*,|, |[^\W\d],", text))
        self._typed = bool(re.search(r"SS|FF|(?:FS|SF) ?[+-] ?\d|\d ?(?:FS|SF)", text))
        self.lists_without_joints = self._commas or self._semicolons or self._typed

    def parse(self, cell: Cell, owner: str = "") -> list[Reference]:
        """`owner` is the ID of the task in whose row the cell stands."""
        if cell == "":
            return []
        if isinstance(cell, date | time | timedelta):
            raise CellError(
                f"{quoted(cell)} is a date or time, perhaps made out of links such as 1-2. "
                "Format the column as text and type the links again."
            )
        text = text_of(cell.replace("\n", " ; ") if isinstance(cell, str) else cell)
        if isinstance(cell, float) and not cell.is_integer():
            return self._from_fraction(text, owner, zeros_lost=True)
        if text in self._names.position:
            return [Reference(text)]
        if usual := self._usual(text):
            return usual
        if len(text) > _LONGEST:
            raise CellError("the cell is too long to be a list of links. Correct it.")
        if is_nothing(text) or cell is False or text == "-1":
            return []
        if re.search(r"[\d,;] ?(?:\.\.|…)", text) and not self._names.find(text):
            raise CellError(f"{quoted(cell)} leaves links out, as Project does in long lists. List them all.")
        if (
            _CODES_IN_A_ROW.fullmatch(text)
            and set(codes := re.findall(r"\D+\d+", text)) <= self._names.position.keys()
        ):
            return [Reference(code) for code in codes]
        if isinstance(cell, float) and (thousands := self._from_thousands(text)):
            return thousands
        if re.fullmatch(r"\d+\.\d+", text) and not self._names.find(text):
            return self._from_fraction(text, owner, zeros_lost=False)
        return self._scan(_GANTTPROJECT_LAG.sub(r"+\1 days", plain(text)))

    def _usual(self, text: str) -> list[Reference]:
        """Most cells are lists such as "3,7SS+2 days", which need no scanning. Empty for any other."""
        known, found = self._names.position, []
        for part in text.split(";" if self._semicolons else ","):
            if (part := part.strip()) in known:
                found.append(Reference(part))
                continue
            task, suffix = match.groups() if (match := _NUMBERED.fullmatch(part)) else ("", "")
            if task not in known or not self._names.all_numbers:
                return []
            if suffix not in self._suffixes:
                reference, end = self._suffix(suffix, 0, Reference(task))
                self._suffixes[suffix] = reference if end == len(suffix) else None
            if (details := self._suffixes[suffix]) is None:
                return []
            found.append(Reference(task, *details[1:]))
        return found

    def _from_fraction(self, text: str, owner: str, zeros_lost: bool) -> list[Reference]:
        """Excel stores both the ID 5.10 and the pair 5,10 as the number 5.1."""
        names = self._names
        spellings = [text + "0" * zeros for zeros in range(4 if zeros_lost else 1)]
        options = [[task] for task in (*spellings, text.replace(".", ",")) if task in names.position]
        if not options and not names.dotted:
            pairs = (spelling.split(".") for spelling in spellings)
            options = [pair for pair in pairs if all(task in names.position for task in pair)]
        if len(options) > 1:
            place = names.position.get(owner, -1)
            earlier = [tasks for tasks in options if all(names.position[task] < place for task in tasks)]
            if len(earlier) != 1:
                raise CellError(
                    f'the number {text} could mean "{",".join(options[0])}" or "{",".join(options[1])}". '
                    "Format the column as text and type the links again."
                )
            options = earlier
        return [Reference(task) for task in options[0]] if options else [Reference(text, known=False)]

    def _from_thousands(self, text: str) -> list[Reference]:
        """Excel stores "444,753" as the number 444753."""
        parts = f"{int(text):,}".split(",") if text.isdigit() and not self._names.find(text) else []
        return [Reference(part) for part in parts] if set(parts) <= self._names.position.keys() else []

    def _scan(self, text: str) -> list[Reference]:
        found: list[Reference] = []
        position = 0
        while (start := self._skip(text, position)) < len(text):
            between = text[position:start].strip()
            references, position = self._item(text, start)
            if found and references and between in ("-", "+"):
                found += self._within_joint(found[-1], between, references[0])
            found += references
        return list(dict.fromkeys(found))

    def _skip(self, text: str, position: int) -> int:
        match = _BETWEEN.match(text, position)
        end = match.end() if match else position
        # An ID may itself begin with a sign, as in "#12".
        return end - 1 if end > position and text[end - 1] in "#([" and self._known(text, end - 1) else end

    def _within_joint(self, before: Reference, sign: str, after: Reference) -> list[Reference]:
        """Where commas list tasks, "5.1-5.4" is a range. But "4-7" may also be a lead, and "4+7" a lag."""
        if not (self.lists_without_joints and before.known and after.known):
            return []
        are_bare = (before, after) == (Reference(before.task), Reference(after.task))
        if sign == "-" and are_bare and (run := self._names.run(before.task, after.task)):
            return [Reference(task) for task in run]
        apart = abs(self._names.position[after.task] - self._names.position[before.task])
        if (sign == "-" and apart > 1) or (sign == "+" and after.task.isdigit()):
            raise CellError(
                f'"{before.task}{sign}{after.task}" could be two tasks, a range or a lag. '
                f'List tasks with commas, and write a lag like "{before.task}FS{sign}2d".'
            )
        return []

    def _item(self, text: str, start: int) -> tuple[list[Reference], int]:
        word = _LETTERS.match(text, start)
        if word and self._is_conjunction(text, word):
            return [], word.end()
        if word and (letters := self._run_together(text, word)):
            return letters, word.end()
        known = self._known(text, start) or self._after_type(text, start)
        if not known and word and "task" in meanings("headers", word[0]):
            known = self._known(text, self._skip(text, word.end()))
        return ([known[0]], known[1]) if known else self._unknown(text, start)

    def _is_conjunction(self, text: str, word: re.Match[str]) -> bool:
        is_between = word.start() > 0 and text[word.start() - 1] + text[word.end() : word.end() + 1] == "  "
        return is_between and word[0] not in self._names.position and means(word[0], "and")

    def _after_type(self, text: str, start: int) -> tuple[Reference, int] | None:
        """ "(SS)A"."""
        prefix = _PREFIX.match(text, start)
        kind = link_type(prefix[1], self._units.languages) if prefix else None
        known = self._known(text, self._skip(text, prefix.end())) if prefix and kind else None
        return (known[0]._replace(type=kind), known[1]) if known else None

    def _run_together(self, text: str, word: re.Match[str]) -> list[Reference]:
        letters, known = word[0], self._names.position
        if len(letters) < 2 or len(set(letters)) < len(letters) or not all(c in known for c in letters):
            return []
        has_lag = re.match(r" ?[+-] ?\d", text[word.end() : word.end() + 4])
        is_typed = self._typed and letters[1:] in ("FS", "SF")
        if has_lag or is_typed or self._names.find(letters) or not _ENDED.match(text, word.end()):
            return []
        return [Reference(letter) for letter in letters]

    def _known(self, text: str, start: int) -> tuple[Reference, int] | None:
        """The longest ID or name at `start` after which the cell goes on sensibly."""
        stop = start + self._names.longest
        cuts = [cut.start() for cut in _CUT.finditer(text, start + 1, stop + 3) if cut.start() <= stop]
        for end in reversed(cuts):
            if task := self._names.find(text[start:end]):
                reference, after = self._suffix(text, end, Reference(task))
                if _ENDED.match(text, after) or (text[after] == "." and not self._names.dotted):
                    return reference, after
        return None

    def _unknown(self, text: str, start: int) -> tuple[list[Reference], int]:
        short = _UNKNOWN.match(text, start)
        if short and (
            re.search(r"\d", short[0]) or not re.match(r" \w{3}", text[short.end() : short.end() + 4])
        ):
            task, end = short[0], self._suffix(text, short.end(), Reference(""))[1]
        else:
            task = _LIST.split(text[start:], maxsplit=1)[0]
            end = start + len(task)
        if task in self._names.position:
            item = _LIST.split(text[start:], maxsplit=1)[0]
            raise CellError(f'the link {quoted(item)} cannot be read. Write it like "{task}SS+2 days".')
        if task == "0" or is_nothing(task) or means(task, "edge"):
            return [], end
        return [Reference(task, known=False)], end

    def _suffix(self, text: str, position: int, reference: Reference) -> tuple[Reference, int]:
        """The link's type and lag, if they follow."""
        begin = position
        if code := _CODE.match(text, position):
            for end in (code.end(4), code.end(3), code.end(2)):
                phrase = text[code.start(2) : end] if end > 0 else ""
                is_task = code[1] in (" ", "-") and phrase in self._names.position
                if phrase and not is_task and (kind := link_type(phrase, self._units.languages)):
                    reference, position = reference._replace(type=kind), end
                    break
        lag = _LAG.match(text, position)
        if lag and ("," not in lag[0] or ("(" in text[begin:position] and ")" not in lag[0])):
            framed = bool(re.search(r"[(\[:]", text[begin : lag.end()])) and ")" not in lag[0]
            if reference.type is None:
                following = self._names.find(re.split(r"\W", text[lag.end() : lag.end() + 40])[0])
                sure = lag[1] == "+" and not reference.task[:1].isdigit() and not following
            else:
                sure = bool(lag[1] or framed)
            if (lag[1] or reference.type) and (read := self._lag(text, lag.end(), sure)):
                length, share, position = read
                sign = -1 if lag[1] and lag[1].endswith("-") else 1
                reference = reference._replace(
                    lag=Length(sign * length.minutes, length.elapsed), lag_share=sign * share
                )
        return reference, position

    def _lag(self, text: str, position: int, sure: bool) -> tuple[Length, float, int] | None:
        """Unless it is `sure` that a lag stands here, a number without a unit is the next task."""
        terms: list[Length] = []
        end = position
        while (match := _AMOUNT.match(text, position)) and (match[1] or match[3]):
            number = text[position : match.start(4)]
            if match[5] in ("%", "e%") and not terms:
                return Length(0.0, match[5] == "e%"), self._number(number) / 100, match.end(5)
            unit, unit_end = self._unit(match, after_hours=bool(terms))
            if unit is None:
                if terms or not sure:
                    break
                if match[2] == "," and self._comma_ends_lag(match):
                    number = match[1]
                return (
                    self._units.length(self._number(number), self._units.default),
                    0.0,
                    position + len(number),
                )
            terms.append(self._units.length(self._number(number), unit))
            end = unit_end + (text[unit_end : unit_end + 1] == "?")
            position = end + (text[end : end + 1] == " ")
        if len({term.elapsed for term in terms}) != 1:
            return None
        return Length(sum(term.minutes for term in terms), terms[0].elapsed), 0.0, end

    def _number(self, text: str) -> float:
        number = parse_number(text, self._units.decimal)
        if not math.isfinite(number):
            raise CellError(f"the lag {quoted(text)} is too large. Correct it.")
        return number

    def _unit(self, match: re.Match[str], after_hours: bool) -> tuple[str | None, int]:
        if not match[5] or (match[4] and match[5] in self._names.position):
            return None, 0
        if match[5].isupper() and meanings("links", match[5]):
            return None, 0
        amount = float(match[1][:9] or 0)
        if match[6] and (unit := self._units.unit_of(match[5] + match[6], amount, after_hours)):
            return unit, match.end(6)
        return self._units.unit_of(match[5], amount, after_hours), match.end(5)

    def _comma_ends_lag(self, match: re.Match[str]) -> bool:
        """Is "3FS+2,5" a lag of 2 and then task 5, or a lag of two and a half?"""
        if self._semicolons or not match[1]:
            return False
        if match[5] or self._units.decimal == "." or (self._commas and self._units.decimal is None):
            return True
        if self._units.decimal == "," and not (self._commas and self._names.find(match[3])):
            return False
        raise CellError(
            f'"{match[1]},{match[3]}" could be one lag, or a lag and then task {match[3]}. '
            "Write the lag with its unit.",
            DECIMAL_REMEDY,
        )
