"""A calculation sheet's first page: the verdict, and how far each limit state is used."""

import math
import re
from collections.abc import Iterator, Sequence

from spantables.codes.clause import PROPOSAL
from spantables.report.labels import note_text, sentence, state_name
from spantables.report.page.parts import Banner, Bar, Run, Table, Text
from spantables.report.sheet.measures import ratio, usual_unit
from spantables.report.sheet.steps import Sheet
from spantables.report.wording import Wording
from spantables.slabs.checks import FULL
from spantables.slabs.notes.verdict import OF_NEEDS, reservations

STAGES = ("after_curing", "before_curing")
_SHARES = (40, 20, 9.5, 10.5, 8, 12, 9.5)
_FOR_INFORMATION = ("soffit_sag",)
_CLAUSE_WORDS = re.compile(r"\b(Annex|Appendix|Table|and|others)\b")


def check_name(w: Wording, check: Sheet) -> str:
    return w(f"checks.{check['label']}")


def is_checked(check: Sheet) -> bool:
    return not math.isnan(check["utilisation"])


def clause_text(w: Wording, check: Sheet, *, within: str | None = None) -> str:
    """`within` shortens it to the first clause, and to its number if it is of that standard."""
    reference = check["clause"]
    if within is not None:
        reference = reference.partition(";")[0].removeprefix(f"{within}, ")
    reference = reference.replace(PROPOSAL.reference, w("sheet.proposal"))
    reference = _CLAUSE_WORDS.sub(lambda word: w(f"sheet.{word[0].lower()}"), reference)
    return reference + ("" if check["confirmed"] else "\u00a0†")


def percentage(w: Wording, check: Sheet) -> str:
    """A check that fails never reads 100 %."""
    value = check["utilisation"]
    percent = max(100 * value, 101 if value > FULL else 0)  # a cantilever that rises uses none
    return f"{w.number(percent, 0)} %" if percent < 10_000 else "> 9999 %"


def _fullest(sheet: Sheet) -> Sheet | None:
    return max(filter(is_checked, sheet["checks"]), key=lambda check: check["utilisation"], default=None)


def load_text(w: Wording, kn_m2: float) -> str:
    """A load that the user chose."""
    return f"{w.number(round(w.in_load_unit(kn_m2), 3 if w.load_unit == 'kN/m²' else 1))} {w.load_unit}"


def _reservations(sheet: Sheet) -> list[str]:
    return reservations(sheet["notes"], sheet["details"]) if sheet["passes"] else []


def verdict(w: Wording, sheet: Sheet) -> Banner:
    reasons = [sentence(note_text(w, fault)) for fault in sheet["faults"]]
    failed = [check for check in sheet["checks"] if check["utilisation"] > FULL]
    if failed:
        failed.sort(key=lambda check: -check["utilisation"])
        names = "; ".join(f"{check_name(w, check)}, {percentage(w, check)}" for check in failed)
        reasons.append(w("sheet.exceeded", checks=names))
    elif sheet["passes"] and (fullest := _fullest(sheet)):
        state = state_name(w, fullest["limit_state"])
        if fullest["stage"] == "before_curing":
            state = w("sheet.in_casting", check=check_name(w, fullest).lower())
        reasons.append(sentence(w("sheet.governs", state=state, share=percentage(w, fullest))))
    word, tone = ("sheet.passes", "good") if sheet["passes"] else ("sheet.fails", "bad")
    if reserved := _reservations(sheet):
        word, tone = "design.passes_with_reservations", "warning"
        reasons += [sentence(note_text(w, name)) for name in reserved]
    return Banner(w(word), " ".join(reasons), tone)


def findings(w: Wording, sheet: Sheet) -> Iterator[Text]:
    """What the verdict must not be read without."""
    if math.isfinite(sheet["largest_load_kn_m2"]) and sheet["governing"]:
        largest = f"{w.load(sheet['largest_load_kn_m2'])} {w.load_unit}"
        yield w("sheet.largest", load=largest, state=state_name(w, sheet["governing"]))
    if sheet["props"]:
        reaction = w.quantity("kN/m", sheet["prop_reaction_kn_m"], 2, "up")
        yield Run(w("sheet.props", count=sheet["props"], reaction=reaction), strong=True)
    elif sheet["props_needed"]:
        yield w("sheet.props_needed", count=sheet["props_needed"])
    elif sheet["props_needed"] == 0:
        yield w("design.no_props_in_spans" if "cantilever_propped" in sheet["notes"] else "sheet.no_props")
    if sheet["checks"]:
        yield from _needs(w, sheet)
    said = (*OF_NEEDS, *sheet["faults"], *_reservations(sheet))
    said += ("cantilever_propped",) if sheet["props_needed"] == 0 else ()
    yield from (w("sheet.note", text=note_text(w, n)) for n in sheet["notes"] if n not in said)


def _needs(w: Wording, sheet: Sheet) -> Iterator[Text]:
    """What the slab must be built with."""
    details = sheet.get("details", {})
    if details.get("camber_mm", 0) > 0:
        yield Run(w("sheet.camber", camber=w.quantity("mm", details["camber_mm"], 1)), strong=True)
    elif "needs_camber" in sheet["notes"]:
        yield w("sheet.camber_for_largest")
    if details.get("hold_down_kn_m", 0) > 0:
        yield Run(
            w("sheet.hold_down", force=w.quantity("kN/m", details["hold_down_kn_m"], 2, "up")), strong=True
        )
    elif "support_lifts" in sheet["notes"]:
        yield w("sheet.hold_down_for_largest")
    if details.get("top_bar_count", 0) > 0 and sheet["layout"]["top_bar_mm"]:
        diameter = w.quantity("mm", sheet["layout"]["top_bar_mm"])
        yield Run(w("sheet.top_bars", count=details["top_bar_count"], diameter=diameter), strong=True)
    yield from _for_listed_items(w, sheet)
    if len(sheet["layout"]["spans_m"]) > 1 and not sheet["layout"]["continuous"]:
        yield w("sheet.simple_spans")
    if "cross_ribs" in details:
        mesh = w.quantity("mm²/m", details["topping_mesh_mm2_m"], 0, "up")
        yield w("sheet.across_the_ribs", mesh=mesh, count=details["cross_ribs"])


def _bars_text(w: Wording, count: float, diameter: float) -> str:
    return f"{w.number(count)}φ{w.quantity('mm', diameter)}"


def _for_listed_items(w: Wording, sheet: Sheet) -> Iterator[Text]:
    layout, count = sheet["layout"], sheet.get("details", {}).get("wall_joists", 0)
    if count > 0 and sheet["passes"]:
        truss, bars = (
            layout["joist"]["truss"],
            " + ".join(_bars_text(w, *each) for each in layout["joist"]["bars"]),
        )
        steel = (
            w("sheet.truss_and_bars", truss=truss, bars=bars) if bars else w("sheet.truss_alone", truss=truss)
        )
        text = (
            w("sheet.wall_joists", count=count, steel=steel)
            if count > 1
            else w("sheet.wall_joist", steel=steel)
        )
        yield Run(text, strong=True)
    elif count > 1:
        yield w("sheet.wall_joists_tried", count=count)
    for each in layout.get("trimming", ()):
        bars, length = (
            _bars_text(w, each["count"], each["diameter_mm"]),
            w.quantity("m", each["length_mm"] / 1000, 2, "up"),
        )
        yield Run(
            w(f"sheet.trimming_{'along' if each['along'] else 'across'}", bars=bars, length=length),
            strong=True,
        )
    if any(check["clause"].endswith(f"; {PROPOSAL.reference}") for check in sheet["checks"]):
        yield w("sheet.loads_by_proposal")


def _row(w: Wording, check: Sheet, standard: str, *, strong: bool) -> list[Text | Bar]:
    unit = usual_unit(check["unit"], w.units, value=check["resistance"])
    values = [w.digits(check[key] * ratio(check["unit"], unit)) for key in ("demand", "resistance")]
    tone = "bad" if check["utilisation"] > FULL else ""
    name = Run(check_name(w, check), strong=strong or bool(tone), tone=tone)
    cells: list[Text | Bar] = [
        name,
        Run(clause_text(w, check, within=standard), muted=True, small=True),
        *values,
    ]
    cells.append(Run(unit, muted=True, small=True))
    if is_checked(check):
        share = check["utilisation"] if tone else min(check["utilisation"], 1.0)
        return [*cells, Bar(share), Run(percentage(w, check), strong=True, tone=tone)]
    if check["label"] in _FOR_INFORMATION:
        return [*cells, Run(w("sheet.for_information"), muted=True), ""]
    missing = "common.not_available" if check["limit_state"] == "shear_bond" else "common.not_checked"
    return [*cells, Run(w(missing), tone="warning"), ""]


def weightiest(sheet: Sheet, most: int) -> list[Sheet]:
    """In their own order: the fullest check of each limit state, and then the fullest of the rest."""
    checks = sheet["checks"]
    by_use = sorted(
        range(len(checks)), key=lambda i: -checks[i]["utilisation"] if is_checked(checks[i]) else -1
    )
    leading = {checks[i]["limit_state"]: i for i in reversed(by_use)}.values()
    return [checks[i] for i in sorted(sorted(by_use, key=lambda i: i not in leading)[:most])]


def check_tables(w: Wording, sheet: Sheet, checks: Sequence[Sheet]) -> Iterator[Table]:
    fullest, standard = _fullest(sheet), checks[0]["clause"].partition(",")[0] if checks else ""
    for stage in STAGES:
        rows = [
            _row(w, check, standard, strong=check is fullest) for check in checks if check["stage"] == stage
        ]
        if rows:
            header = [w(f"sheet.{stage}"), "", w("sheet.demand"), w("sheet.resistance"), "", ""]
            yield Table(
                [[*header, w("sheet.utilisation")], *rows],
                titled=True,
                align="llrrllr",
                shares=_SHARES,
                padding=2,
            )
