"""What the reports of the designer's commands share."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from spantables.report.basis import statement_text
from spantables.report.labels import CASTING_MARKS, STATE_STYLES, note_text, state_name
from spantables.report.page.parts import Paragraph, Run, Text
from spantables.report.placed import ITEM_TEXTS
from spantables.report.wording import Wording, topic
from spantables.study.model import Study
from spantables.sweep.scope import statements

Answer = Mapping[str, Any]
_LINE = 100  # characters
_MARKS = {state: style[0] for state, style in STATE_STYLES.items()} | CASTING_MARKS
_MARKS |= {"punching": "P", "fire_insulation": "I"}


def wording_of(study: Study, language: str) -> Wording:
    """Loads are printed as they are asked for, whatever unit the study's catalogue has."""
    return Wording(language, units=study.catalogue.units)


def known(value: float | None) -> float:
    return math.nan if value is None else value


def reason(w: Wording, name: str) -> str:
    """A limit state, a note, or a limit that the user set."""
    if w.has(f"states.{name}"):
        return state_name(w, name)
    return w(f"design.{name}") if w.has(f"design.{name}") else note_text(w, name)


def note_lines(w: Wording, notes: Iterable[str]) -> list[str]:
    return [w("sheet.note", text=reason(w, note)) for note in notes]


def conditions(w: Wording, study: Study) -> str:
    """What no result of this study may be read without."""
    return " ".join(condition_lines(w, study))


def condition_lines(w: Wording, study: Study) -> list[str]:
    """The same for a list, in which each listed load and opening has a line."""
    shown = (item for item in statements(study) if item["beside_tables"])
    lines: list[str] = []
    for is_listed, items in groupby(shown, lambda item: item["key"] in ITEM_TEXTS):
        texts = [statement_text(w, item) for item in items]
        lines += texts if is_listed else [" ".join(texts)]
    return lines


def _not_checked_line(w: Wording, topics: Sequence[str]) -> str:
    """As many as fit one line of a terminal, those that are most often asked about first."""
    names = [w(f"in_short.{name}") for name in topic("in_short") if name in topics]
    for count in range(len(names), 0, -1):
        left = len(topics) - count
        listed = ", ".join(names[:count])
        line = w("basis.not_checked_some", names=listed, count=left) if left else f"{listed}."
        if len(line := f"{w('basis.not_checked')}: {line}") <= _LINE:
            return line
    return w("basis.not_checked_count", count=len(topics))


def closing(w: Wording, answer: Answer) -> Iterator[Paragraph]:
    """What the terminal shows of the design basis. The PDF has the rest."""
    topics = dict.fromkeys(name for study in answer.get("studies", [answer]) for name in study["not_checked"])
    yield Paragraph(_not_checked_line(w, list(topics)))
    yield Paragraph(w("common.verify"))


class Legend:
    """Letters for limit states and numbers for notes, explained under the tables that use them."""

    def __init__(self, w: Wording, own_words: Mapping[str, str] | None = None) -> None:
        """`own_words` are for the notes that mean something else in these tables."""
        self.w, self.own_words = w, own_words or {}
        self.states: dict[str, str] = {}
        self.notes: dict[str, int] = {}

    def marked(self, value: str, state: str | None) -> Text:
        """A fault has no letter of its own: it is among the notes."""
        if state in _MARKS:
            return value, Run(f"\u00a0{self.states.setdefault(state, _MARKS[state])}", muted=True, small=True)
        return value, Run(f"\u00a0[{self.numbers([state])}]" if state else "", muted=True, small=True)

    def numbers(self, notes: Iterable[str]) -> str:
        return " ".join(
            map(str, sorted({self.notes.setdefault(note, len(self.notes) + 1) for note in notes}))
        )

    def lines(self) -> Iterator[Paragraph]:
        if self.states:
            marks = "; ".join(f"{mark} {state_name(self.w, state)}" for state, mark in self.states.items())
            yield Paragraph(self.w("design.marks", marks=marks), "small")
        for note, number in self.notes.items():
            yield Paragraph(f"[{number}] {self.own_words.get(note) or reason(self.w, note)}", "small")
