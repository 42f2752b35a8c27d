"""A report as a list of parts, so that the terminal and the PDF say the same."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from spantables.report.labels import STATE_STYLES, note_text, state_name
from spantables.report.page import parts as page
from spantables.report.page.text import lines
from spantables.report.wording import Wording

Answer = Mapping[str, Any]
_MARKS = {state: style[0] for state, style in STATE_STYLES.items()} | {
    "punching": "P",
    "fire_insulation": "I",
    "form_bending_shear": "B",
    "form_crippling": "C",
    "form_deflection": "S",
    "truss_buckling": "T",
}


class Heading(NamedTuple):
    text: str


class Text(NamedTuple):
    text: str
    style: str = "body"


class Table(NamedTuple):
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


class Picture(NamedTuple):
    """`draw` takes the wording and a figure, or a panel of one. The terminal leaves it out."""

    draw: Callable[[Wording, Any], None]
    height: float  # pt
    caption: str


Part = Heading | Text | Table | Picture
lines.register(Heading, lambda part: ["", part.text])
lines.register(Text, lambda part: ["    " * (part.style == "formula") + part.text])
lines.register(Table, lambda part: lines(page.Table(*part)))
lines.register(Picture, lambda _: [])


def margins(
    figure: Any, *, left: float = 42, right: float = 8, bottom: float = 36, top: float = 22
) -> dict[str, float]:
    """Margins in points, for `subplots`. A layout engine would find them, at twice the cost of the plot."""
    width, height = figure.bbox.size * 72 / figure.dpi
    return {
        "left": left / width,
        "right": 1 - right / width,
        "bottom": bottom / height,
        "top": 1 - top / height,
    }


def known(value: float | None) -> float:
    return math.nan if value is None else value


def reason(w: Wording, name: str) -> str:
    """A limit state, a note, or a limit that the user set."""
    if w.has(f"states.{name}"):
        return state_name(w, name)
    return w(f"design.{name}") if w.has(f"design.{name}") else note_text(w, name)


def note_lines(w: Wording, notes: Iterable[str]) -> Iterator[Text]:
    return (Text(w("sheet.note", text=reason(w, note))) for note in notes)


def closing(w: Wording, answer: Answer) -> Iterator[Text]:
    """What the terminal shows of the notes that end a PDF."""
    studies = answer.get("studies", [answer])
    for study in studies:
        names = "; ".join(w(f"not_checked.{topic}") for topic in study["not_checked"])
        whose = f" ({study['title']})" if len(studies) > 1 else ""
        yield Text(f"{w('basis.not_checked')}{whose}: {names}.")
    yield Text(w("common.verify"))


class Legend:
    """Letters for limit states and numbers for notes, explained under the tables that use them."""

    def __init__(self, w: Wording) -> None:
        self.w = w
        self.states: dict[str, str] = {}
        self.notes: dict[str, int] = {}

    def mark(self, state: str | None) -> str:
        """A fault has no letter of its own: it is among the notes."""
        if state not in _MARKS:
            return f"[{self.numbers([state])}]" if state else ""
        return self.states.setdefault(state, _MARKS[state])

    def numbers(self, notes: Iterable[str]) -> str:
        return " ".join(
            map(str, sorted({self.notes.setdefault(note, len(self.notes) + 1) for note in notes}))
        )

    def lines(self) -> Iterator[Text]:
        if self.states:
            marks = "; ".join(f"{mark} {state_name(self.w, state)}" for state, mark in self.states.items())
            yield Text(self.w("design.marks", marks=marks), "small")
        for note, number in self.notes.items():
            yield Text(f"[{number}] {reason(self.w, note)}", "small")
