"""Reading back the phrases that name a table in our own catalogue, such as "Concrete 25 MPa"."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

from spantables.inputs.kinds import Names
from spantables.published.table import thicknesses
from spantables.published.titles import sheet_named
from spantables.report.catalogue import captions
from spantables.report.labels import setting
from spantables.report.wording import LANGUAGES, Wording
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.values import units

_NUMBER = r"\d+(?:[.,]\d+)?"
_SAMPLE = 7.0
_BARS = re.compile(rf"(\d+)φ({_NUMBER}) (mm|in)")
Inputs = dict[str, Any]


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _spaced(text: str) -> str:
    return " ".join(text.split())


def _bars(phrase: str, grades: Iterable[str]) -> Inputs:
    """As in "2φ8 mm + 1φ6.3 mm CA-50 in each rib"."""
    inputs: Inputs = next(({"bar_grade": grade} for grade in grades if grade in phrase.split()), {})
    for which, (count, size, unit) in zip(("bar", "second_bar"), _BARS.findall(phrase), strict=False):
        diameter = _number(size) if unit == "mm" else round(units.INCH * _number(size), 2)
        inputs |= {f"{which}_count": int(count), f"{which}_diameter_mm": diameter}
    return inputs


class _Pattern(NamedTuple):
    text: re.Pattern[str]
    key: str
    unit: units.Unit | None


class Phrases:
    """They are made by the code that prints them, in each language and system of units."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._whole: dict[str, Inputs] = {}
        self._patterns: list[_Pattern] = []
        for language, system in product(LANGUAGES, ("si", "us")):
            w = Wording(language, units=system)
            for key, item in study.inputs.items():
                # A number that is printed as one of the study's is that one, whatever its rounding.
                options = study.trusses if key == "truss" else getattr(item.kind, "options", ())
                for value in (*options, *listed(study.grid.get(key, ()))):
                    for text in _wordings(w, key, value):
                        self._whole.setdefault(text, {key: value})
                if not isinstance(item.kind, Names):
                    self._add_pattern(w, key)

    def _add_pattern(self, w: Wording, key: str) -> None:
        unit = units.us_unit(key) if w.units == "us" else None
        for text in _wordings(w, key, _SAMPLE):
            before, value, after = text.partition(w.value(key, _SAMPLE))
            if value and before:
                pattern = re.compile(f"{re.escape(before)}({_NUMBER}){re.escape(after)}")
                self._patterns.append(_Pattern(pattern, key, unit))

    def inputs(self, phrase: str) -> Inputs | None:
        """None if it names no input of the study."""
        if (phrase := _spaced(phrase)) in self._whole:
            return self._whole[phrase]
        if _BARS.match(phrase):
            grade = self._study.inputs.get("bar_grade")
            found = _bars(phrase, getattr(grade and grade.kind, "options", ()))
            return {key: value for key, value in found.items() if key in self._study.inputs}
        for pattern, key, unit in self._patterns:
            if match := pattern.fullmatch(phrase):
                return {key: _number(match[1]) * (unit.size if unit else 1)}
        if "thickness_mm" in self._study.inputs and len(phrase.split()) <= 4:
            return sheet_named([phrase], thicknesses(self._study)) or None
        return None


def _wordings(w: Wording, key: str, value: Any) -> Iterator[str]:
    texts = [*captions.phrases(w, {key: value}), setting(w, key, value)]
    if key in ("method", *captions.IN_THE_TITLE):
        texts.append(captions.member(w, key, value))
    if key == "deck_spans" and w.has(f"catalogue.cast_over_{value}"):
        texts.append(w(f"catalogue.cast_over_{value}"))
    return map(_spaced, texts)
