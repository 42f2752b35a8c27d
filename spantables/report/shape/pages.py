"""The report of a search: a first page with the conclusion, and a second with the evidence."""

from collections.abc import Iterator

from spantables.codes.editions import EDITIONS
from spantables.design.shapes.second_opinion import ACCEPTED, SIGNS
from spantables.report.catalogue.captions import DOT
from spantables.report.design.parts import Answer, known, note_lines, reason
from spantables.report.labels import input_name, setting
from spantables.report.page.conclusion import Conclusion
from spantables.report.page.parts import (
    Bullets,
    Columns,
    Heading,
    NewPage,
    Paragraph,
    Part,
    Table,
    Title,
    Together,
)
from spantables.report.page.style import Palette
from spantables.report.shape import figures, tables
from spantables.report.sheet.summary import load_text
from spantables.report.wording import Wording
from spantables.slabs.notes.verdict import AGAINST_NO_PROPS, RESERVATIONS
from spantables.study.grid import DEPTH_KEYS, listed
from spantables.study.model import Study

SUSPECT_GAIN = 0.25  # in moment for equal steel; published optimisations of braced beams found no more
_SAME = 0.005
_IN_THE_HEADLINE = (*RESERVATIONS, *AGAINST_NO_PROPS)
_INTERACTION = "crippling_with_bending"
_MOMENTS = ("sagging_knm_m", "hogging_knm_m", "sagging_nm")


def span_text(w: Wording, metres: float | None) -> str:
    return w.with_span_unit(w.span(known(metres)))


def _percent(w: Wording, share: float) -> str:
    return w.number(100 * abs(share), 0 if abs(share) >= 0.02 else 1)


def title(w: Wording, study: Study) -> Title:
    grid, coil = study.grid, None if study.is_ribbed else study.workshop.coil_mm
    strength = min(listed(grid.get("fy_mpa", getattr(study.product, "fy_mpa", 0))))
    facts = [
        w("shape.steel_grade", strength=w.quantity("fy_mpa", strength)),
        *(w(f"shape.spans_{count}") for count in listed(grid.get("deck_spans", 1))),
        *(setting(w, key, grid[key]) for key in DEPTH_KEYS if key in grid and key not in study.axes),
        EDITIONS[study.code].title,
    ]
    light = w("shape.from_coil", coil=w.quantity("mm", coil)) if coil else ""
    return Title(w(f"shape.title_{study.system}"), light, DOT.join(facts))


def _change(w: Wording, what: str, new: float, old: float) -> str:
    share = new / old - 1
    key = "same" if abs(share) < _SAME else "more" if share > 0 else "less"
    return w(f"shape.{key}_{what}", percent=_percent(w, share))


def _steel_and_concrete(w: Wording, best: Answer, against: Answer | None) -> str:
    steel = w.quantity("kg/m²", best["steel_kg_m2"], 2)
    if not against:
        return w("shape.takes", steel=steel)
    return w(
        "shape.takes_against",
        steel=steel,
        change=_change(w, "steel", best["steel_kg_m2"], against["steel_kg_m2"]),
        concrete=_change(w, "concrete", best["concrete_m3_m2"], against["concrete_m3_m2"]),
        name=against["name"],
    )


def _as_declared(w: Wording, against: Answer | None) -> str:
    """Where the maker's own values tell another story than the drawing."""
    if (
        not against
        or not abs(known(against["declared_span_m"]) / known(against["unshored_span_m"]) - 1) > 0.02
    ):
        return ""
    return w("shape.declared", name=against["name"], span=span_text(w, against["declared_span_m"]))


def _under_load(w: Wording, study: Study, answer: Answer) -> str:
    if not (found := answer["under_load"]):
        return ""
    load, loads = load_text(w, answer["required_load_kn_m2"]), found["limit_loads_kn_m2"]
    if found["stopped_by"]:
        state = found["stopped_by"][0]
        if (most := known(loads.get(state))) > 0:
            stop = w(
                "shape.stopped",
                load=load,
                state=reason(w, state).lower(),
                most=f"{w.load(most)} {w.load_unit}",
            )
        else:
            why = reason(w, state)
            stop = w("shape.no_load", why=why[0].lower() + why[1:])
        return f"{stop} {_bond(w, found, 'bond_besides', load)}" if found["tau_mpa"] else stop
    if found["tau_mpa"]:
        return _bond(w, found, "bond_needed", load)
    lacking = "no_bond_is_enough" if "tau_mpa" in study.inputs else "no_tau"
    return w(f"shape.{lacking if found['needs_bond'] else 'carried'}", load=load)


def _bond(w: Wording, found: Answer, text: str, load: str) -> str:
    return w(f"shape.{text}", load=load, tau=w.quantity("tau_mpa", found["tau_mpa"], 3, "up"))


def _conclusion(w: Wording, study: Study, answer: Answer) -> Conclusion:
    best, against = answer["best"], answer["against"]
    span, old = best["unshored_span_m"], against and against["unshored_span_m"]
    if answer["span_m"]:
        fields = {"span": w.with_span_unit(w.given_span(answer["span_m"]))}
        headline = w("shape.least", steel=w.quantity("kg/m²", best["steel_kg_m2"], 2), **fields)
    elif old:
        key = "longer" if w.span(span) != w.span(old) and span > old else "not_longer"
        headline = w(f"shape.{key}", span=span_text(w, span), old=span_text(w, old))
    else:
        headline = w("shape.longest", span=span_text(w, span))
    loaded = answer["under_load"] or {}
    lacks_bond = loaded.get("needs_bond") and "tau_mpa" in study.inputs and not loaded["tau_mpa"]
    stopped = loaded.get("stopped_by") or lacks_bond
    raised = dict.fromkeys([*best["notes"], *loaded.get("reservations", ())])
    reservations = [note for note in raised if note in _IN_THE_HEADLINE]
    is_plain = not (stopped or reservations or (old and not answer["span_m"] and span <= old))
    sentences = [
        _steel_and_concrete(w, best, against),
        _as_declared(w, against),
        _under_load(w, study, answer),
        *note_lines(w, reservations),
        w("shape.untested"),
    ]
    return Conclusion(headline, " ".join(filter(None, sentences)), "good" if is_plain else "warning")


def _ratios(w: Wording, shape: Answer) -> dict[str, str]:
    return {sign: w.value("", known(shape["second_opinion"][sign]["ratio"]), 2, "down") for sign in SIGNS}


def _gain_in_moment(best: Answer, against: Answer) -> float:
    """For each kilogram of steel. A form's moment is that of one member, and a deck's that of one metre."""

    def steel(shape: Answer) -> float:
        return shape["strip_mm"] * shape["thickness_mm"] if "sagging_nm" in shape else shape["steel_kg_m2"]

    ratios = [best[key] / against[key] for key in _MOMENTS if against.get(key)]
    return max(ratios, default=0.0) * steel(against) / steel(best) - 1


def _cautions(w: Wording, answer: Answer) -> Iterator[str]:
    best, against, rejected = answer["best"], answer["against"], answer["rejected"]
    if "second_opinion" in best:
        yield w("shape.second_opinion", **_ratios(w, best))
        hogging = best["second_opinion"]["hogging"]
        if not hogging["counts"] and hogging["ratio"] < ACCEPTED:
            yield w("shape.weak_in_hogging")
        if hogging["counts"] and _INTERACTION in answer["not_checked"]:
            yield w("shape.no_interaction")
    if rejected:
        worst = min(own["ratio"] for own in rejected["second_opinion"].values() if own["counts"])
        yield w(
            "shape.rejected",
            span=w.quantity("m", rejected["unshored_span_m"], 3, "down"),
            steel=w.quantity("kg/m²", rejected["steel_kg_m2"], 2),
            ratio=w.value("", worst, 2, "down"),
            accepted=ACCEPTED,
        )
    if not against:
        return
    drawing = "plain_trapezoid" if against["plain_trapezoid"] else "by_drawing"
    yield w(f"shape.{drawing}", name=against["name"])
    if (gain := _gain_in_moment(best, against)) > SUSPECT_GAIN:
        text = (
            "large_gain_by_stiffeners"
            if against["plain_trapezoid"] and tables.is_stiffened(best)
            else "large_gain"
        )
        yield w(f"shape.{text}", percent=_percent(w, gain))


def _nothing_fits(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    ways = ["; ".join(tables.broken(w, study, way, "from_to")) for way in answer["to_relax"]]
    yield Conclusion(w("shape.none"), w("shape.relax_one" if len(ways) > 1 else "shape.relax"), "bad")
    yield Bullets(ways)
    if names := [input_name(w, key) for key in answer["sizes_at_bounds"]]:
        yield Paragraph(w("shape.widen", names="; ".join(names)))


def _front(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    if len(answer["front"]) > 1:
        yield Heading(w("shape.front"), w("shape.axis_span", unit=w.unit("m")))
        yield figures.front_plot(w, answer, Palette(study.catalogue.colour).accent)


def _opinion_table(w: Wording, best: Answer) -> Iterator[Part]:
    rows = [
        [
            w(f"shape.{sign}"),
            *(w.value("sagging_knm_m", known(own[key]), 2, "down") for key in ("rule_knm_m", "strips_knm_m")),
            _ratios(w, best)[sign],
        ]
        for sign, own in best["second_opinion"].items()
    ]
    yield Heading(w("shape.opinion"), w.unit("sagging_knm_m"), level=3)
    yield Table([["", w("shape.by_rule"), w("shape.by_strips"), w("shape.ratio")], *rows], size=9)
    yield Paragraph(w("shape.opinion_method", accepted=ACCEPTED), "small")


def _load_table(w: Wording, study: Study, found: Answer) -> Iterator[Part]:
    loads = [[reason(w, state), w.load(known(own))] for state, own in found["limit_loads_kn_m2"].items()]
    yield Heading(w("shape.after_curing", span=span_text(w, found["span_m"])), level=3)
    yield Table([["", w("shape.largest_load", unit=w.load_unit)], *loads], size=9)
    if "tau_mpa" in study.inputs:
        yield Paragraph(w("shape.tau_method"), "small")


def _evidence(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    if best := answer["best"]:
        beside = [
            *(_opinion_table(w, best) if "second_opinion" in best else ()),
            *(_load_table(w, study, answer["under_load"]) if answer["under_load"] else ()),
        ]
        yield NewPage()
        yield Heading(w("shape.the_best"))
        yield Columns([[tables.details(w, study, best, answer["against"])], beside])
        yield from (Paragraph(line, "small") for line in note_lines(w, best["notes"]))
    if answer["front"]:
        units = w("shape.front_units", steel=w.unit("kg/m²"), span=w.span_unit, size=w.unit("mm"))
        yield Together([Heading(w("shape.front_shapes"), units), tables.front(w, study, answer["front"])])
    yield Paragraph(w("shape.searched", count=answer["evaluations"], seed=str(answer["seed"])), "small")


def parts(w: Wording, study: Study, answer: Answer) -> Iterator[Part]:
    yield title(w, study)
    if best := answer["best"]:
        yield _conclusion(w, study, answer)
        yield figures.sketch(w, best, answer["against"])
        held = tables.limits(w, study, answer) if answer["limits"] else Paragraph(w("shape.no_limit"))
        cautions = [Paragraph(text, "small") for text in _cautions(w, answer)]
        compared = tables.comparison(w, study, best, answer["against"], w("shape.best"))
        yield Columns([[compared], [held, *cautions]], (1.15, 1))
    else:
        yield from _nothing_fits(w, study, answer)
    yield from _front(w, study, answer)
    yield from _evidence(w, study, answer)


def one_shape_parts(w: Wording, study: Study, found: Answer) -> Iterator[Part]:
    """Of a shape whose sizes were typed."""
    broken = list(tables.broken(w, study, found["broken"], "beyond"))
    if not (shape := found["shape"]):
        yield Conclusion(w("shape.no_profile"), w(f"shape.no_profile_hint_{study.system}"), "bad")
        return
    headline = w("shape.longest", span=span_text(w, shape["unshored_span_m"]))
    if broken:
        yield Conclusion(headline, w("shape.breaks", limits="; ".join(broken)), "bad")
    else:
        notes = note_lines(w, (note for note in shape["notes"] if note in _IN_THE_HEADLINE))
        sentences = [_steel_and_concrete(w, shape, found["against"]), *notes, w("shape.untested")]
        yield Conclusion(headline, " ".join(sentences), "warning" if notes else "good")
    yield figures.sketch(w, shape, found["against"])
    yield tables.comparison(w, study, shape, found["against"], w("shape.typed"))
