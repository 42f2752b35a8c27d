"""The tables of shapes and of limits."""

from collections.abc import Iterator, Sequence

from spantables.design.objectives import OBJECTIVES, PRICED
from spantables.design.shapes.space import size_keys
from spantables.report.design.parts import Answer, known, reason
from spantables.report.design.slabs import objective_heading, objective_text, objective_value
from spantables.report.labels import input_heading, input_name, short_value
from spantables.report.page.parts import Run, Table, Text
from spantables.report.wording import MISSING, Wording
from spantables.study.model import Study

# Each value, its decimals in SI, and its rounding.
_MADE = {"cover_width_mm": (0, "nearest"), "steel_kg_m2": (2, "nearest")}
_RESISTED = {
    "sagging_knm_m": (2, "down"),
    "hogging_knm_m": (2, "down"),
    "inner_reaction_kn_m": (1, "down"),
    "sagging_nm": (0, "down"),
}
_FURTHER = {
    "strip_mm": (0, "up"),
    "concrete_m3_m2": (4, "nearest"),
    "fy_mpa": (0, "nearest"),
    "end_reaction_kn_m": (1, "down"),
    "inertia_mm4_m": (0, "down"),
    "inertia_mm4": (0, "down"),
}
_FORMATS = _MADE | _RESISTED | _FURTHER


def _with_rates(study: Study) -> Answer:
    rates = {name: {"unit": own.unit, "illustrative": own.illustrative} for name, own in study.rates.items()}
    return {"studies": [rates]}


def heading(w: Wording, study: Study, key: str) -> str:
    if key in PRICED:
        return objective_heading(w, _with_rates(study), key)
    if not w.has(f"shape.{key}"):
        return input_heading(w, key)
    return ", ".join(
        filter(None, (w(f"shape.{key}"), w.span_unit if key.endswith("span_m") else w.unit(key)))
    )


def cell(w: Wording, shape: Answer, key: str) -> str:
    if key in PRICED:
        return objective_text(w, shape, key)
    if (value := shape.get(key)) is None or (key.startswith("stiffener") and not is_stiffened(shape)):
        return MISSING
    if key in _FORMATS:
        return w.value(key, value, *_FORMATS[key])
    if key == "governing":
        return reason(w, value)
    return w.span(value) if key.endswith("span_m") else short_value(w, key, value)


def is_stiffened(shape: Answer) -> bool:
    return bool(shape.get("crest_stiffeners") or shape.get("trough_stiffeners"))


def choice_keys(study: Study, shape: Answer) -> list[str]:
    """Its sheet and its sizes, then whatever else the search chose."""
    others = [key for key in study.axes if key in shape and study.inputs[key].role == "choice"]
    sizes = [
        key for key in size_keys(study) if key in shape and (is_stiffened(shape) or "stiffener_" not in key)
    ]
    return list(
        dict.fromkeys(("thickness_mm", *sizes, *(key for key in others if key not in size_keys(study))))
    )


def _side_by_side(w: Wording, study: Study, keys: Sequence[str], shapes: dict[str, Answer]) -> Table:
    """The last shape stands out."""
    *others, last = shapes.values()
    rows: list[Sequence[Text]] = [
        [heading(w, study, key), *(cell(w, own, key) for own in others), Run(cell(w, last, key), strong=True)]
        for key in keys
        if key in last or OBJECTIVES.get(key) in last
    ]
    return Table([["", *shapes], *rows], size=9, shares=(2.05, *[1] * len(shapes)))


def _columns(w: Wording, shape: Answer, against: Answer | None, name: str) -> dict[str, Answer]:
    return ({w("shape.today"): against} if against else {}) | {name: shape}


def comparison(w: Wording, study: Study, shape: Answer, against: Answer | None, name: str) -> Table:
    sizes = ["form_height_mm", "form_width_mm"] if study.is_ribbed else ["deck_height_mm", "cover_width_mm"]
    keys = ["thickness_mm", *sizes, "steel_kg_m2", *study.rates, *_RESISTED, "unshored_span_m", "governing"]
    return _side_by_side(w, study, keys, _columns(w, shape, against, name))


def details(w: Wording, study: Study, shape: Answer, against: Answer | None) -> Table:
    keys = [*choice_keys(study, shape), "rib_width_mm", "ribs", *_FURTHER]
    return _side_by_side(w, study, keys, _columns(w, shape, against, w("shape.best")))


def front(w: Wording, study: Study, shapes: Sequence[Answer]) -> Table:
    chosen = dict.fromkeys(key for shape in shapes for key in choice_keys(study, shape) if key in study.axes)
    keys = ["steel_kg_m2", "unshored_span_m", *chosen, *["ribs"] * (not study.is_ribbed)]
    header = [
        w(f"shape.short_{key}") if w.has(f"shape.short_{key}") else heading(w, study, key) for key in keys
    ]
    return Table([header, *([cell(w, shape, key) for key in keys] for shape in shapes)], 0, size=8)


def _amount(w: Wording, value: float, unit: str, rounding: str = "nearest") -> str:
    if unit == "°":
        return f"{w.value('', value, 1 if value % 1 else 0, rounding)}°"
    if unit == "m":
        return w.with_span_unit(w.span(value))
    if rounding == "nearest":
        return w.quantity(unit, float(f"{value:.4g}"))
    return w.quantity(unit, value, 1 if unit == "mm" else 3 if value < 1 else 2, rounding)


def _name(w: Wording, study: Study, name: str) -> str:
    if w.has(f"shape.limit_{name}"):
        return w(f"shape.limit_{name}")
    text = input_name(w, name) if name in study.inputs else reason(w, name)
    return text[0].upper() + text[1:]


def _gain(w: Wording, answer: Answer, gain: float | None) -> str:
    goal = answer["minimise"]
    if gain is None:
        return MISSING
    if goal is None:
        value, unit = w.number(gain, 2), "m"
        if w.units == "us":
            value, unit = w.number(w.converted("mm", 1000 * gain), 1), w.unit("mm")
    elif goal == "steel":
        value, unit = w.value("kg/m²", gain, 2), w.unit("kg/m²")
    else:
        value, unit = w.number(objective_value(w, goal, gain), 2), w("design.per", unit=f"{w.unit('m')}²")
    sign = "+" if goal is None else "−"
    return f"{sign}\u00a0{value}\u00a0{unit}" if value.strip("0.,") else w("shape.no_gain")


def limits(w: Wording, study: Study, answer: Answer) -> Table:
    """The greatest gain first."""

    def text(entry: Answer) -> str:
        name, unit = _name(w, study, entry["limit"]), entry["unit"]
        ends = [_amount(w, entry[key], unit) for key in ("value", "relaxed_to") if entry[key] is not None]
        if len(ends) == 2:
            return w("shape.relaxed", name=name, value=ends[0], to=ends[1])
        return ": ".join((name, *ends))

    entries = sorted(answer["limits"], key=lambda entry: -(entry["gain"] or 0))
    rows = [[text(entry), _gain(w, answer, entry["gain"])] for entry in entries]
    return Table([[w("shape.held_back"), w("shape.if_relaxed")], *rows], size=9, shares=(3, 1.15))


def broken(w: Wording, study: Study, entries: Sequence[Answer], text: str) -> Iterator[str]:
    """`text` names the wording of a limit that has a measure."""
    for entry in entries:
        name, value, needed = _name(w, study, entry["limit"]), entry["value"], known(entry["needed"])
        if value is None or needed != needed:
            yield name
            continue
        shown = _amount(w, needed, entry["unit"], "up" if needed > value else "down")
        yield w(f"shape.{text}", name=name, value=_amount(w, value, entry["unit"]), to=shown)
