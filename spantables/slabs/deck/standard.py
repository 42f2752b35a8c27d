"""What differs between the standards for composite decks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from spantables.codes import en1994_1_1
from spantables.codes.clause import Clause
from spantables.mechanics import elastic
from spantables.mechanics.arrays import STRIP, Array
from spantables.mechanics.trace import named
from spantables.slabs.deck.casting_rules import CastingRules
from spantables.slabs.deck.cold_formed.rules import SheetRules
from spantables.slabs.deck.strip import Strip, either
from spantables.slabs.given import Given
from spantables.slabs.scope import NotChecked, Statement

_MESH_STRENGTH = 500.0  # MPa: the weaker of the usual meshes
_LEVER = 0.9  # of the mesh's depth


class Tension(NamedTuple):
    """The steel that one rib has in tension beside a support, for vertical shear. Areas are in mm²."""

    d: Array  # the depth of a rib in which none of it counts
    A_s: Array  # bars that are anchored
    d_s: Array
    A_p: Array  # the sheet, which counts only if the study takes it as anchored
    d_p: Array


class Webs(NamedTuple):
    """The shear resistance of the sheet's own webs in one metre, N. Each is computed when called."""

    design: Callable[[], Array]
    nominal: Callable[[], Array]


class CrackedTop(NamedTuple):
    """One metre of slab over a support."""

    A_s: Array
    phi: Array
    cover: Array
    h: Array
    x: Array
    E_c: Array


class Sections(NamedTuple):
    """A strip's elastic sections in sagging, in units of its concrete."""

    uncracked: elastic.Section
    cracked: elastic.Section


class DeckStandard(CastingRules):
    """The rules that every standard has. Forces are per metre, in N, mm and MPa.

    One that supports bars, continuity or loads that spread also inherits the classes of those rules.
    """

    E: float
    cold_formed: SheetRules
    concrete_range: tuple[float, float]  # of f_ck
    clauses: Mapping[str, Clause]  # by the label of the check

    def implied(self, given: Given) -> Mapping[str, Any]:
        """The value of each input that the formulas read and that this standard's studies lack."""
        return {}

    def statements(self, strip: Strip) -> list[Statement]:
        return []

    def not_checked(self, strip: Strip) -> NotChecked:
        return {}

    @abstractmethod
    def notes(self, strip: Strip) -> dict[str, Array]:
        """Where the slab is too thin to be built, or outside the standard's scope."""

    def bond_notes(self, strip: Strip) -> dict[str, Array]:
        """Where the sheet's m and k are not of the kind that the standard asks for."""
        return {}

    @abstractmethod
    def assumed_support_width(self, h: Array) -> Array:
        """For a clear span on supports of unknown width, under a slab h mm deep."""

    @abstractmethod
    def unit_weight(self, density: Array) -> Array:
        """Of the cured concrete with its steel, N/mm³."""

    @abstractmethod
    def concrete_modulus(self, given: Given) -> Array: ...

    @abstractmethod
    def least_mesh(self, h_c: Array) -> Array: ...

    def mesh(self, strip: Strip) -> Array:
        """Each way, mm²/m."""
        return named(np.maximum(self.least_mesh(strip.h_c), strip.given["mesh_mm2_m"]), "A_mesh", "mm²/m")

    def support_mesh(self, h_c: Array) -> dict[str, Array]:
        """Crack mesh over the supports of simple spans, where the standard asks for one."""
        return {}

    def deck_inertia(self, strip: Strip) -> Array:
        """The sheet's own part in the composite section, mm⁴; NaN if it is not known."""
        return strip.section.inertia

    def sections(self, strip: Strip, steel: elastic.Part, n: Array) -> Sections:
        """With that steel, for the modular ratio n."""
        steel, web = steel.times(n), strip.b_0 * strip.rib_count
        return Sections(
            elastic.uncracked([*strip.concrete_parts, steel]),
            elastic.cracked(flange_width=STRIP, flange_depth=strip.h_c, web_width=web, steel=[steel]),
        )

    def yield_moment(self, strip: Strip) -> Array | None:
        """The design moment of a standard that stops at first yield. None where it is plastic."""
        return None

    def limited_by_crushing(self, strip: Strip, moment: Array) -> Array:
        """A moment at first yield, or less where the concrete crushes before the deck yields."""
        return moment

    def bond_factor(self, given: Given, own: Array) -> Array:
        """What divides the m-k resistance, for a pair with that factor of its own, which may be NaN."""
        return np.where(np.isnan(own), given["gamma_sl"], own)

    def moment_factor(self, given: Given) -> Array:
        """What divides the whole sagging moment. It is one where each material has a factor of its own."""
        return 1.0

    def permanent_alone(self, given: Given) -> Array:
        """The factor on permanent loads in a combination of their own; zero where there is none."""
        return 0.0

    @abstractmethod
    def vertical_shear(self, strip: Strip, steel: Tension, webs: Webs) -> Array: ...

    @property
    def reinforced(self) -> "ReinforcedRules":
        assert isinstance(self, ReinforcedRules), "its edition supports a subject that it has no rules for"
        return self

    @property
    def spreading(self) -> "SpreadingRules":
        assert isinstance(self, SpreadingRules), "its edition supports a subject that it has no rules for"
        return self


class StressBlock(NamedTuple):
    depth_ratio: Array  # λ, its depth over the neutral axis's
    crushing_strain: Array
    deepest_axis: Array  # the limit on x/d of a ductile section


class ReinforcedRules(ABC):
    """For plastic sections, bars in the ribs, continuity and a deck that is only formwork."""

    crack_combination: str  # the input that gives the share of the load for crack control
    favourable_factor: float  # on a weight that holds the slab down
    total_deflection_ratio: float  # the limit that a reinforced slab always has
    end_span_ratio: float  # of the simple span that stands for a continuous one in shear bond

    @abstractmethod
    def block_stress(self, given: Given) -> Array: ...

    @abstractmethod
    def stress_block(self, f_ck: Array) -> StressBlock: ...

    @abstractmethod
    def cantilever_factor(self, h: Array) -> Array:
        """On the design forces of a cantilever h mm deep."""

    @abstractmethod
    def crack_mesh(self, h_c: Array, *, propped: Array) -> Array:
        """Over the supports of simple spans, and so the minimum top steel, mm²/m."""

    @abstractmethod
    def crack_width(self, given: Given, top: CrackedTop, sigma_s: Array) -> Array: ...

    @abstractmethod
    def widest_bar_spacing(self, h: Array) -> Array: ...

    @abstractmethod
    def most_redistribution(self, given: Given, *, axis_ratio: Array) -> Array:
        """The share by which a support's moment may be cut, where its x/d is `axis_ratio`."""

    @abstractmethod
    def reinforced_shear(self, strip: Strip, *, A_s: Array, d: Array) -> Array:
        """Of ribs with A_s in each, where the deck is only formwork."""

    @abstractmethod
    def least_bars(self, strip: Strip) -> Array:
        """In each rib, where the deck is only formwork, mm²."""

    @abstractmethod
    def reinforced_stiffness(
        self, strip: Strip, sections: Callable[[Array], Sections], *, lasting: bool
    ) -> Callable[[Array], Array]:
        """EI for a service moment, where the deck is only formwork. `sections` takes E_c."""


class SpreadingRules(ABC):
    """For loads that spread across the ribs, and for openings."""

    inner_spread: float  # in the effective width of an inner span

    @abstractmethod
    def punching(self, strip: Strip, *, mesh: Array, a_p: Array, b_p: Array) -> Array:
        """The resistance to a load a_p along the ribs by b_p, N."""

    @abstractmethod
    def mesh_moment(self, strip: Strip, *, mesh: Array) -> Array:
        """What the mesh resists in sagging across the ribs, Nmm/mm."""

    @abstractmethod
    def bar_strength(self, strip: Strip) -> Array:
        """Of the bars that trim an opening, before any factor on the whole moment, MPa."""

    @abstractmethod
    def crushing_stress(self, strip: Strip) -> Array:
        """Of the stress block beside an opening, likewise."""

    @abstractmethod
    def widest_spread(self, *, h_c: Array, h_p: Array, mesh: Array) -> Array:
        """The cap on the effective width of a concentrated load; zero where it may not spread."""

    @abstractmethod
    def transverse_moment(self, *, F_d: Array, b_em: Array, L: Array, b_1: Array) -> Array:
        """Across the ribs, under a load b_1 long that spreads over b_em, Nmm/mm."""


class SpreadingWithPartialFactors(ReinforcedRules, SpreadingRules):
    """What EN 1994-1-1 and NBR 8800 have in common."""

    inner_spread = 1.33

    @abstractmethod
    def punching_stress(self, given: Given, *, d: Array, rho: Array) -> Array: ...

    def punching(self, strip: Strip, *, mesh: Array, a_p: Array, b_p: Array) -> Array:
        """On the topping's depth alone, which is safe."""
        given = strip.given
        d = either(strip.formwork_only, lambda: np.minimum(strip.d_s, strip.d_p), lambda: strip.d_p)
        along = either(strip.formwork_only, lambda: strip.bar_area * strip.rib_count, lambda: strip.A_pe)
        rho = named(np.sqrt(along / (STRIP * strip.d_p) * mesh / (STRIP * strip.h_c)), "ρ")
        stress = named(self.punching_stress(given, d=strip.h_c, rho=rho), "v_Rd", "MPa")
        perimeter = en1994_1_1.punching_perimeter(
            a_p=a_p, b_p=b_p, h_c=strip.h_c, h_f=given["screed_mm"], d_p=d
        )
        return stress * named(perimeter, "u_cr", "mm") * strip.h_c

    def mesh_moment(self, strip: Strip, *, mesh: Array) -> Array:
        given = strip.given
        return mesh / STRIP * _MESH_STRENGTH / given["gamma_s"] * _LEVER * given["top_cover_mm"]

    def bar_strength(self, strip: Strip) -> Array:
        return strip.f_sd

    def crushing_stress(self, strip: Strip) -> Array:
        return named(self.block_stress(strip.given), "σ_c", "MPa")
