"""One slab under one load, with all its working, as plain data: what a calculation sheet prints."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from spantables.mechanics import beams
from spantables.mechanics.trace import Traced, named, plain, recording
from spantables.mechanics.working import Working
from spantables.slabs import notes
from spantables.slabs.checks import FULL, Check
from spantables.slabs.deck.partial import SPANS
from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.notes import verdict
from spantables.slabs.outcome import Outcome
from spantables.study.model import Study
from spantables.sweep.cells import assess
from spantables.sweep.check_records import record
from spantables.sweep.runs import Run, assess_run

_DIAGRAM_POINTS = 101
_WITHOUT_A_CHECK = ("method_not_available", "opening_needs_beams", "opening_cuts_rib")


def calculate(
    study: Study,
    values: Mapping[str, Any],
    load: float,
    *,
    props_allowed: bool = True,
    run: Run | None = None,
    bay: int = 0,
) -> dict[str, Any]:
    """The slab with `values` for the study's axes, under `load` kN/m².

    A number that is not known is NaN. The utilisations are the table's own, so the two cannot differ.
    In a `run`, it is the bay with that index.
    """

    def assessed() -> Outcome:
        return assess(study, values) if run is None else assess_run(study, values, run)[bay]

    with np.errstate(all="ignore"):
        cell = assessed()
        needed = int(cell.props)
        props = needed if props_allowed else min(needed, 0) if cell.slab.formwork.can_check(0) else needed
        working = Working()
        with recording():
            traced = assessed()
            traced.unshored = cell.unshored
            checks = (
                list(_checks(traced, load, props, study.system, working)) if cell.slab.topping > 0 else []
            )
        details = _details(cell, load) if checks else {}
        raised = notes.raised(notes.merged(cell.notes, verdict.notes_of_needs(details)))
        # A limit state that fails has its own check, which says more than the note.
        faults = [name for name in raised if name in (*notes.UNBUILDABLE, *_WITHOUT_A_CHECK)]
        if not props_allowed and needed != 0 and cell.slab.formwork.can_check(0):
            faults.append("needs_props")
        exceeded = any(check["utilisation"] > FULL for check in checks)
        if not exceeded:  # whatever else empties the table's cell must fail the slab too
            faults += [name for name in raised if name in notes.FAULTS and name not in faults]
        after = [check for check in checks if check["stage"] == "after_curing"]
        return {
            "passes": not faults and not exceeded,
            "load_kn_m2": load,
            "largest_load_kn_m2": float(cell.load),
            "governing": cell.rules[int(cell.governing)].limit_state
            if cell.governing >= 0 and after
            else None,
            "props": props if props >= 0 else None,
            "props_needed": needed if needed >= 0 else None,
            "prop_reaction_kn_m": float(cell.prop_reaction(props)),
            "arrangement": beams.ARRANGEMENTS[int(cell.casting(props)[1])],
            "self_weight_kn_m2": float(cell.slab.self_weight),
            "depth_mm": float(cell.slab.h),
            "values": dict(values),
            "faults": faults,
            "notes": [name for name in raised if name in notes.REMARKS],
            "checks": checks,
            "details": details,
            "diagram": _diagram(cell, load) if after else None,
            "system": study.system,
            "layout": _layout(cell),
            "not_checked": list(cell.slab.not_checked()),
            "working": working.steps,
        }


def _layout(cell: Outcome) -> dict[str, Any]:
    given = cell.slab.given.raw
    layout = cell.slab.layout() | {"overhang_propped": bool(cell.slab.propping.overhang_needs_props)}
    # Where the study gives no top steel, the sheet says how many of these bars are needed.
    return layout | {
        "top_bar_mm": None if given["top_steel_mm2_m"] else float(given.get("top_diameter_mm", np.nan))
    }


def _fullest(checks: Iterable[Check]) -> list[Check]:
    """Of the checks that several members have, that of the member which is used most."""
    found: dict[str, Check] = {}
    for check in checks:
        if check.label not in found or check.utilisation > found[check.label].utilisation:
            found[check.label] = check
    return list(found.values())


def _details(cell: Outcome, load: float) -> dict[str, float]:
    slab = cell.slab
    found = slab.details() | cell.cell_details | slab.details_under(np.float64(load))
    return {name: float(value) for name, value in found.items()}


def _checks(
    traced: Outcome, load: float, props: int, system: str, working: Working
) -> Iterator[dict[str, Any]]:
    q = named(np.float64(load), "q", "kN/m²")
    for rule in traced.rules:
        for check in _fullest(
            criterion.check(q) for criterion in traced.criteria(rule, load) if criterion.active
        ):
            yield _record(check, "after_curing", system, working)
    if props >= 0 or traced.slab.formwork.can_check(0):
        for check in traced.casting_checks(props):
            if check.active:
                yield _record(check, "before_curing", system, working)


def _record(check: Check, stage: str, system: str, working: Working) -> dict[str, Any]:
    unit = check.unit.removesuffix(" each")
    symbols = ("E_d", "R_d") if unit or plain(check.resistance) != 1 else ("η", "η_lim")
    demand, resistance = (
        value if isinstance(value, Traced) and value.symbol else named(value, symbol, unit)
        for value, symbol in zip((check.demand, check.resistance), symbols, strict=True)
    )
    found = record(check, stage, system, (check.utilisation, demand, check.resistance))
    return found | {"compared": [working.add(demand), working.add(resistance)]}


def _diagram(cell: Outcome, load: float) -> dict[str, list[float]] | None:
    """The resisting and the acting moment along the span, for a partial-connection method."""
    make = SPANS.get(str(cell.slab.given.raw.get("method")))
    if (
        make is None
        or not isinstance(cell.slab, DeckSlab)
        or cell.slab.formwork_only
        or np.isnan(cell.least_load)
    ):
        return None
    spans = [make(member) for member, where in cell.slab.members if where]
    span = max(spans, key=lambda each: each.check(load).utilisation) if len(spans) > 1 else spans[0]
    design_load = cell.slab.design_load(load)
    x = np.linspace(0, plain(span.L), _DIAGRAM_POINTS)
    to_support = np.minimum(x, x[::-1]).clip(1e-6)
    return {
        "x_m": (x / 1000).tolist(),
        "resisting_knm_m": (span.diagram(design_load).moment(to_support) / 1e6).tolist(),
        "acting_knm_m": (span.acting_moment(to_support, design_load, x > x[::-1]) / 1e6).tolist(),
    }
