"""The words of task lists. `languages/` has a file per language; `rules.toml` turns words into roles.

In a language file each key is a meaning, and its value lists the phrases that have it, between
commas. Case, accents and punctuation do not matter. Single quotes load faster than double ones.
"""

import re
import tomllib
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from pert_robust_plugin.adapters.sheets.files.cells import fold

_WORD = re.compile(r"[^\W\d_]+|\d+|[%#$€£¥₹]")


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


@lru_cache(maxsize=4096)
def _phrase(text: str) -> str:
    return " ".join(words_of(text))


@cache
def rules() -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath("rules.toml").read_text(encoding="utf-8"))


@cache
def _languages() -> dict[str, dict[str, dict[str, str]]]:
    found = sorted(files(__name__).joinpath("languages").iterdir(), key=lambda file: file.name)
    return {file.name.split(".")[0]: tomllib.loads(file.read_text(encoding="utf-8")) for file in found}


def _entries(section: str) -> Iterator[tuple[str, str, str]]:
    for language, sections in _languages().items():
        for meaning, phrases in sections.get(section, {}).items():
            for phrase in fold(phrases).split(","):
                yield " ".join(_WORD.findall(phrase)), meaning, language


@cache
def lexicon(section: str) -> dict[str, dict[str, set[str]]]:
    """Phrase → meaning → the languages in which it has that meaning."""
    found: dict[str, dict[str, set[str]]] = {}
    for phrase, meaning, language in _entries(section):
        found.setdefault(phrase, {}).setdefault(meaning, set()).add(language)
    return found


def meanings(section: str, text: str, languages: Collection[str] = ()) -> list[str]:
    """What the text can mean. Where languages disagree, those of the file decide."""
    known = lexicon(section).get(_phrase(text), {})
    return [meaning for meaning, spoken in known.items() if not spoken.isdisjoint(languages)] or list(known)


def means(text: str, meaning: str) -> bool:
    """Whether a cell's whole text is one of the words for yes, no, none, total and so on."""
    return meaning in meanings("values", text)


def is_nothing(text: str) -> bool:
    """A blank, a dash, a stroke or a word such as "none"."""
    return not text.strip("-‐‑‒–—―−ーـ_/\\.·•*∅Øø[](){}'\" ") or (len(text) < 30 and means(text, "none"))
