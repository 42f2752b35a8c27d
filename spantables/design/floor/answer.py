"""What the search found, as the plain data of an answer."""

from collections.abc import Iterable
from typing import Any

from spantables.design.floor import order
from spantables.design.floor.order import Row
from spantables.design.floor.search import Found
from spantables.design.floor.solution import Built, Solution
from spantables.design.objectives import PRICED
from spantables.study.floor.model import Floor

_NEEDS = ("camber_mm", "top_bar_count", "hold_down_kn_m", "cross_ribs")


def _choices(solution: Solution, built: Built) -> dict[str, Any]:
    """Those that name the slab, and those that were chosen or that its row sets."""
    inputs = solution.survey.study.inputs
    found = {**built.verdict, **built.values}
    return {name: found[name] for name, item in inputs.items() if item.role == "choice" and name in found}


def common_choices(solution: Solution) -> dict[str, Any]:
    """What is the same in every bay, and not each bay's own to choose."""
    first, *others = (_choices(solution, built) for built in solution.bays.values())
    free = solution.survey.options.per_bay
    return {
        name: value
        for name, value in first.items()
        if name not in free and all(other.get(name) == value for other in others)
    }


def _union(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for each in lists for name in each))


def _slab(solution: Solution) -> Row:
    study = solution.survey.study
    number = solution.survey.members[0].number + 1
    about = {
        "study": study.title,
        "study_number": number,
        "system": study.system,
        "product": study.product.name,
    }
    return about | common_choices(solution)


def summary(solution: Solution) -> Row:
    """What tells one solution from another. Its weight and its depth are means over the floor."""
    bays = solution.bays.values()

    def mean(name: str) -> float:
        return sum(built.verdict[name] * order.area_of([built]) for built in bays) / order.area_of(bays)

    return {
        "slab": _slab(solution),
        "self_weight_kn_m2": mean("self_weight_kn_m2"),
        "mean_depth_mm": round(mean("depth_mm"), 6),
        "propped_bays": sum(built.bay.count for built in bays if built.amounts["props_m"] > 0),
        "reservations": _union(built.verdict["reservations"] for built in bays),
        **{table: order.price(solution, table) for table in PRICED},
    }


def _bay(solution: Solution, built: Built, run: str, common: Row) -> Row:
    bay, verdict, study = built.bay, built.verdict, solution.survey.study
    own = {name: value for name, value in _choices(solution, built).items() if name not in common}
    if "bar_count" in study.inputs:
        bars = order.bars_of(solution, built)
        own |= {name: value for name, value in bars._asdict().items() if name in study.inputs}
        own["added_bars"] = bars.name
    return {
        "bay": bay.name,
        "run": run or None,
        "continuous": built.member.continuous,
        **{name: getattr(bay, name) for name in ("span_m", "width_m", "load_kn_m2", "count")},
        "passes": built.passes,
        "stopped_by": verdict["stopped_by"],
        "governing": verdict["governing"],
        "utilisation": built.utilisation,
        "largest_load_kn_m2": verdict["load_kn_m2"],
        "self_weight_kn_m2": verdict["self_weight_kn_m2"],
        "props": verdict["props"],
        "prop_reaction_kn_m": built.details["prop_reaction_kn_m"],
        **own,
        **{name: built.details[name] for name in _NEEDS if name in built.details},
        **{name: verdict[name] for name in ("notes", "reservations", "methods_without_data")},
        "details": built.details,
        "checks": built.checks,
    }


def answer_of(found: Found, floor: Floor) -> Row:
    """Nothing is to be ordered for a floor that fails, so it has no quantities and no price."""
    best, about = found.best, summary(found.best)
    runs = {bay: run.name for run in floor.runs for bay in run.bays}
    return {
        "feasible": best.passes,
        **about,
        **({} if best.passes else dict.fromkeys(PRICED)),
        "bays": [_bay(best, best.bays[bay], runs[bay], about["slab"]) for bay in floor.bays],
        "quantities": order.quantities(best, floor) if best.passes else None,
        "deciding_bay": found.deciding and found.deciding.name,
        "ruled_out": found.ruled_out,
        "alternatives": [summary(solution) for solution in found.runners_up],
        "best_of_each_study": [summary(solution) for solution in found.of_each_study],
        "failing_bays": [bay.name for bay in floor.bays if not best.bays[bay].passes],
        "bays_without_slab": [bay.name for bay in found.without_slab],
        "feasible_slabs": found.working,
    }
