"""The first page of a sensitivity study: each change, and what it gains."""

from collections.abc import Iterator
from typing import Any

from spantables.design.factors import lacks_a_drawing
from spantables.design.levers import GAINS, gains
from spantables.inputs import INPUTS
from spantables.report.design.parts import Answer, Legend, known
from spantables.report.labels import input_name, input_text
from spantables.report.page.parts import Banner, Bar, Heading, Paragraph, Part, Run, Table, Text
from spantables.report.wording import MISSING, Wording, rounded_down
from spantables.study.model import Study
from spantables.values.units import INCH

_SPAN, _LOAD = GAINS
_SHARES = (0.37, 0.09, 0.12, 0.1, 0.12, 0.09, 0.11)  # of the columns
_GOVERNING = {_SPAN: "unshored_governing", _LOAD: "governing"}


def _signed(text: str) -> str:
    if text == MISSING or not text.strip("-0.,'\""):
        return text.lstrip("-")
    return text.replace("-", "−") if text.startswith("-") else f"+{text}"


def _answer(w: Wording, output: str, value: float | None) -> str:
    return w.span(known(value)) if output == _SPAN else w.load(known(value))


def _with_unit(w: Wording, output: str, text: str) -> str:
    return w.with_span_unit(text) if output == _SPAN else f"{text} {w.load_unit}"


def _as_printed(w: Wording, output: str, value: float) -> float:
    if output == _LOAD:
        return w.load_value(value) / w.in_load_unit(1.0)
    step = INCH / 1000 if w.units == "us" else 0.01
    return step * rounded_down(round(value / step, 7), 0)


def _gain(w: Wording, output: str, change: Answer) -> str:
    """The difference of the two values as they are printed, so that a reader's subtraction agrees."""
    if (after := change[output]) is None or (gain := change[GAINS[output][0]]) is None:
        return MISSING
    gain = _as_printed(w, output, after) - _as_printed(w, output, after - gain)
    return _signed("-" * bool(gain < 0) + _answer(w, output, abs(gain) + 1e-6))


def _described(w: Wording, change: Answer) -> str:
    name = change["input"]
    old, new = (input_text(w, name, change[end]) for end in ("from", "to"))
    is_bond = INPUTS[name].method and INPUTS[name].topic == "sheet"
    return w(f"levers.{'bond_' * bool(is_bond)}change", name=input_name(w, name), old=old, new=new)


def _ranked(w: Wording, answer: Answer, output: str) -> list[Answer]:
    """Each input once, with its greatest gain."""
    found: dict[str, Any] = {}
    changes = (change for change in answer["changes"] if gains(change, output))
    gaining = (change for change in changes if _gain(w, output, change).startswith("+"))
    for change in sorted(gaining, key=lambda change: -change[GAINS[output][0]]):
        found.setdefault(change["input"], change)
    return list(found.values())


def headlines(w: Wording, answer: Answer) -> Iterator[Part]:
    for output in GAINS:
        if ranked := _ranked(w, answer, output):
            best = ranked[0]
            after = _with_unit(w, output, _answer(w, output, best[output]))
            gain = _with_unit(w, output, _gain(w, output, best).lstrip("+"))
            text = w("levers.best", change=_described(w, best), gain=gain, after=after)
            yield Banner(w(f"levers.word_{output}"), text)


def _table(w: Wording, output: str, ranked: list[Answer], legend: Legend) -> Table:
    key, units = GAINS[output][0], {_SPAN: w.span_unit, _LOAD: w.load_unit}
    unit, other = units[output], _LOAD if output == _SPAN else _SPAN

    def row(change: Answer) -> list[Text | Bar]:
        marks = legend.numbers(change["notes"])
        return [
            (_described(w, change), Run(f"\u00a0[{marks}]" if marks else "", muted=True, small=True)),
            Run(_gain(w, output, change), strong=True),
            Bar(change[key] / ranked[0][key]),
            legend.marked(_answer(w, output, change[output]), change[_GOVERNING[output]]),
            _gain(w, other, change),
            _signed(w.value("steel_kg_m2", known(change["steel_added_kg_m2"]), 2)),
            _signed(w.weight(known(change["weight_added_kn_m2"]))),
        ]

    header = [
        w("levers.what"),
        w("levers.gain", unit=unit),
        "",
        w("levers.after", unit=unit),
        w(f"levers.other_{other}", unit=units[other]),
        w("levers.steel", unit=w.unit("steel_kg_m2")),
        w("levers.weight", unit=w.load_unit),
    ]
    return Table([header, *map(row, ranked)], align="lrlrrrr", shares=_SHARES)


def tables(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    legend = Legend(w)
    for output in GAINS:
        ranked, today = _ranked(w, answer, output), answer["base"][output]
        if ranked or today is not None:
            now = "" if today is None else _with_unit(w, output, _answer(w, output, today))
            yield Heading(w(f"levers.{output}"), now and w("levers.today", value=now))
            yield _table(w, output, ranked, legend) if ranked else Paragraph(w("levers.none"))
    if names := answer["without_gain"]:
        yield Paragraph(w("levers.without_gain", names="; ".join(input_name(w, name) for name in names)))
    if lacks_a_drawing(study):
        yield Paragraph(w("levers.not_drawn"))
    yield Paragraph(w("levers.key"), "small")
    yield from legend.lines()
