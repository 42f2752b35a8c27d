"""The hard limits of a shape: those of the workshop, and the ranges in which the standards' rules hold."""

from typing import Any, NamedTuple

import numpy as np

from spantables.codes import en1993_1_3, en1994_1_1, nbr6118, nbr14762, sdi_c_2017
from spantables.mechanics.arrays import Array
from spantables.mechanics.families import DEEPEST_STIFFENER
from spantables.mechanics.trace import plain
from spantables.slabs.deck.cold_formed.limits import curling
from spantables.slabs.notes.verdict import NO_SECTION
from spantables.study.workshop import Workshop

# A shape with one of these notes never wins.
MARKS = (
    *NO_SECTION,
    *("plates_too_slender", "flange_curls", "rib_too_narrow", "crest_too_wide", "sheet_too_thin"),
    *(
        "outside_code_scope",
        "outside_fire_range",
        "outside_prequalified_range",
        "bars_do_not_fit",
        "studs_do_not_fit",
        "cantilever_propped",
    ),
)
_PREQUALIFIED = ("prequalified_height", "prequalified_flattest", "prequalified_steepest")
# The marks that a shape earns just beyond a limit.
MARKS_BEYOND = {
    "curling": ("flange_curls",),
    "flange_ratio": ("plates_too_slender",),
    "web_ratio": ("plates_too_slender", "outside_code_scope"),
    "min_web_degrees": ("plates_too_slender", "outside_code_scope"),
    "bend_radius": ("outside_code_scope",),
    "crest_share": ("crest_too_wide",),
    **dict.fromkeys(_PREQUALIFIED, ("outside_prequalified_range",)),
    "rib_width": ("rib_too_narrow",),
    "block_height": ("rib_does_not_fit",),
}
# Beyond these there is no profile to compute.
FIRM = ("stiffener_share", "finite_strips")


class Limit(NamedTuple):
    value: Array
    bound: Array
    is_maximum: bool
    unit: str = ""

    @property
    def excess(self) -> Array:
        """As a share of the bound. It is negative within the limit."""
        share = self.value / self.bound - 1
        return share if self.is_maximum else -share

    def eased(self, share: float) -> "Limit":
        return self._replace(bound=self.bound * (1 + share if self.is_maximum else 1 - share))


def most(value: Array, bound: Array, unit: str = "") -> Limit:
    return Limit(plain(value), plain(bound), True, unit)


def least(value: Array, bound: Array, unit: str = "") -> Limit:
    return Limit(plain(value), plain(bound), False, unit)


def _narrowest_rib(workshop: Workshop, by_the_standard: float) -> float:
    return max(en1994_1_1.AGGREGATES_IN_A_RIB * workshop.aggregate_mm, by_the_standard)


def of_a_deck(slab: Any, workshop: Workshop) -> dict[str, Limit]:
    section, rules = slab.section, slab.sheet.rules
    shapes, t, radius = section.profile, section.core, section.bend_radius
    angle, web = np.degrees(shapes.slope), abs(shapes.corners[1] - shapes.corners[0])
    found = {
        "max_web_degrees": most(angle, workshop.max_web_degrees, "°"),
        "min_web_degrees": least(angle, en1993_1_3.FLATTEST_WEB, "°"),
        "min_flat_mm": least(
            shapes.shortest_flat(radius + section.thickness / 2), workshop.min_flat_mm, "mm"
        ),
        "opening": least(shapes.width - shapes.rib_bottom, workshop.min_flat_mm, "mm"),
        "stiffener_share": most(shapes.deepest_stiffener / shapes.height, DEEPEST_STIFFENER),
        "bend_radius": most(radius / t, en1993_1_3.CRIPPLING_BEND),
        "flange_ratio": most(np.maximum(shapes.crest, shapes.rib_bottom) / t, en1993_1_3.WIDEST_FLANGE),
        "web_ratio": most(web / t, min(en1993_1_3.CRIPPLING_WEB, rules.deepest_web)),
        "curling": most(curling(slab.sheet.webs), en1993_1_3.NEGLIGIBLE_CURLING),
        "rib_width": least(section.b_0, _narrowest_rib(workshop, en1994_1_1.NARROWEST_RIB), "mm"),
    }
    if "crest_too_wide" in slab.standard.notes(slab):
        found["crest_share"] = most(shapes.crest / shapes.width, en1994_1_1.WIDEST_CREST)
    if np.any(slab.given["method"] == "prequalified"):
        flattest, steepest = sdi_c_2017.PREQUALIFIED_WEBS
        height = most(section.height, sdi_c_2017.TALLEST_PREQUALIFIED, "mm")
        found |= zip(
            _PREQUALIFIED, (height, least(angle, flattest, "°"), most(angle, steepest, "°")), strict=True
        )
    return found


def truss_room(slab: Any) -> Limit:
    """The truss is lowered into a U form between its lips."""
    return least(slab.section.rib_width, slab.lattice.base, "mm")


def of_a_form(slab: Any, workshop: Workshop) -> dict[str, Limit]:
    """The U's wall is the flange of a lipped channel."""
    section, given = slab.section, slab.given.raw
    u, t = section.shapes, section.thickness
    has_return = u.turned_down > 0
    return {
        "min_flat_mm": least(u.shortest_flat(section.radius + t / 2), workshop.min_flat_mm, "mm"),
        "stiffener_share": most(u.deepest_stiffener / u.height, DEEPEST_STIFFENER),
        "bend_radius": most(section.radius / t, nbr14762.HAT_WIDEST_BEND),
        "flange_ratio": most(u.width / t, en1993_1_3.WIDEST_FLANGE),
        "wall_ratio": most(u.height / t, np.choose(has_return, en1993_1_3.WIDEST_LIPPED_FLANGE)),
        "lip_ratio": most(u.lip / t, np.choose(has_return, en1993_1_3.WIDEST_LIP)),
        "return_ratio": most(u.turned_down / t, en1993_1_3.WIDEST_RETURN),
        "shortest_lip": least(u.lip / u.height, en1993_1_3.LIP_TO_FLANGE[0]),
        "longest_lip": most(u.lip / u.height, en1993_1_3.LIP_TO_FLANGE[1]),
        "shortest_return": least(
            np.where(has_return, u.turned_down / u.height, 1.0), en1993_1_3.RETURN_TO_FLANGE[0]
        ),
        "longest_return": most(u.turned_down / u.height, en1993_1_3.RETURN_TO_FLANGE[1]),
        "rib_width": least(u.gap, _narrowest_rib(workshop, nbr6118.NARROWEST_RIB), "mm"),
        "truss_room": truss_room(slab),
        "truss_cover": most(u.deepest_stiffener + t, given["cover_mm"], "mm"),
        "block_height": most(u.height, given["block_height_mm"], "mm"),
    }


OF_SYSTEM = {"deck": of_a_deck, "trussed": of_a_form}
