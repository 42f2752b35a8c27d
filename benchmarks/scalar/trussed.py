"""One cell of a trussed slab's table: NBR 6118, as applied by Favarato and others."""

from math import atan, cos, hypot, sin
from typing import Any

from scipy.optimize import brentq

from benchmarks.scalar import concrete
from benchmarks.scalar.casting import Cell, fewest_props, longest_unshored
from benchmarks.scalar.sections import Piece, cracked, rectangle, whole
from benchmarks.scalar.trussed_casting import BareForm
from benchmarks.scalar.trussed_data import TrussedSlab, wire_area

_STEEL_MODULUS = 210_000
_WIRE_BOND = {"plain": 1.0, "indented": 1.4, "ribbed": 2.25}


class Rib:
    """The cured T beam."""

    def __init__(self, slab: Any, ponded: float = 0.0) -> None:
        """`slab` is a trussed or a joist slab, and `ponded` the weight that casting added, kN/m²."""
        self.slab, self.web, truss = slab, slab.web, slab.truss
        self.permanent = slab.permanent + ponded
        # The paper's model takes the whole spacing as the flange.
        as_in_paper = slab.as_in_paper and slab.shear_model == "diagonals" and slab.spacing <= 650
        self.flange = slab.spacing if as_in_paper else self.web + min(slab.block_width, 0.2 * slab.span)
        floor = slab.depth - slab.cover
        # Area, depth and design strength.
        self.wires = 2 * wire_area(truss.bottom), floor - truss.bottom / 2, 600 / 1.15
        self.bars = slab.bar_count * wire_area(slab.bar_diameter), floor - slab.bar_diameter / 2, 500 / 1.15
        self.top = slab.as_in_paper * wire_area(truss.top), floor - truss.height + truss.top / 2, 600 / 1.15
        self.layers = self.wires, self.bars, self.top
        self.steel = self.wires[0] + self.bars[0]
        self.d = (self.wires[0] * self.wires[1] + self.bars[0] * self.bars[1]) / self.steel
        self.fctm = concrete.tensile_strength(slab.fck, slab.edition)
        self.modulus = concrete.secant_modulus(slab.fck, slab.aggregate)
        self.n = _STEEL_MODULUS / self.modulus
        self.unit_moment = slab.spacing / 1000 * slab.span**2 / 8
        self.concrete = [
            rectangle(self.flange, 0, slab.topping),
            rectangle(self.web, slab.topping, slab.block_height),
            rectangle(slab.foot_width - self.web, slab.depth - slab.foot_height, slab.foot_height),
        ]
        steel = [(self.n * area, depth, 0.0) for area, depth, _ in self.layers]
        self.cracked_axis, self.cracked_inertia = cracked(self.flange, slab.topping, self.web, steel)

    def ultimate(self) -> tuple[float, float]:
        """The neutral axis's depth and the design moment, by strain compatibility (17.2.2)."""
        slab, over = self.slab, max(self.slab.fck - 50, 0)
        eta_c = 1.0 if slab.edition == 2014 else concrete.brittleness(slab.fck)
        stress, ratio = 0.85 * (1 - over / 200) * eta_c * slab.fck / 1.4, 0.8 - over / 400
        crushing = 0.0026 + 0.035 * ((90 - slab.fck) / 100) ** 4 if over else 0.0035

        def forces(x: float) -> list[tuple[float, float]]:
            curvature = min(crushing / x, 0.010 / (self.d - x))
            block, wings = ratio * x, min(ratio * x, slab.topping)
            found = [(-stress * self.web * block, block / 2)]
            found.append((-stress * (self.flange - self.web) * wings, wings / 2))
            for area, depth, strength in self.layers:
                elastic = _STEEL_MODULUS * curvature * (depth - x)
                found.append((area * max(-strength, min(elastic, strength)), depth))
            return found

        x = brentq(lambda x: sum(force for force, _ in forces(x)), 0.01, self.d - 0.01, xtol=1e-7)
        return x, sum(force * depth for force, depth in forces(x))

    def steel_is_allowed(self, x: float, moment: float) -> bool:
        """The least and the most steel (17.3.5.2), and ductility (14.6.4.3)."""
        area, (axis, inertia) = sum(piece[0] for piece in self.concrete), whole(self.concrete)
        least = 0.8 * inertia / (self.slab.depth - axis) * 1.3 * self.fctm
        top = wire_area(self.slab.truss.top)
        ductile = x <= (0.45 if self.slab.fck <= 50 else 0.35) * self.d
        return ductile and moment >= least and 0.0015 * area <= self.steel <= 0.04 * area - top

    def shear(self) -> float:
        slab, truss, section = self.slab, self.slab.truss, self.web * self.d
        if slab.shear_model == "slab" or self.top[1] > slab.topping:
            fctd = 0.7 * concrete.tensile_strength(min(slab.fck, 60), slab.edition) / 1.4
            rho = min(0.02, self.steel / section)
            return 0.25 * fctd * max(1, 1.6 - self.d / 1000) * (1.2 + 40 * rho) * section
        alpha, sin_beta = atan(truss.height / 100), truss.height / hypot(truss.height, 45)
        ties = 1.8 * wire_area(truss.diagonal) / 200 * self.d * (sin(alpha) + cos(alpha)) * sin_beta * 435
        struts = 0.27 * (1 - slab.fck / 250) * slab.fck / 1.4 * section
        return min(struts, 0.6 * 0.7 * self.fctm / 1.4 * section + ties)

    def _load_for_sag(self, uncracked: list[Piece], more: float, already: float = 0.0) -> float:
        """The whole load that sags `more` than the load `already` does, at once (17.3.2.1.1)."""
        slab = self.slab
        axis, inertia = whole(uncracked)
        cracking = 1.2 * self.fctm * inertia / (slab.depth - axis) / (2 if slab.wire == "plain" else 1)

        def sag(load: float) -> float:
            moment = load * self.unit_moment
            equivalent = concrete.branson(moment, cracking, inertia, self.cracked_inertia)
            return 5 * moment * slab.span**2 / (48 * self.modulus * equivalent)

        allowed = sag(already) + more
        return brentq(lambda load: sag(load) - allowed, 0, 1e6, rtol=1e-9)

    def deflection_loads(self) -> dict[str, float]:
        """The paper's uncracked section counts the steel. NBR 6118's does not, and may sag span / 250."""
        slab, found = self.slab, {}
        if ratio := slab.total_deflection_ratio:
            steel = [((self.n - 1) * area, depth, 0.0) for area, depth, _ in self.layers]
            sections = {"standard": (self.concrete, 250 if slab.as_in_paper else max(ratio, 250))}
            if slab.as_in_paper:
                sections["paper"] = self.concrete + steel, ratio
            for name, (pieces, divisor) in sections.items():
                allowed = slab.span / divisor + slab.camber
                lasting = self._load_for_sag(pieces, allowed / (1 + concrete.creep(slab.loading_age)))
                found[name] = (lasting - self.permanent) / 0.3
        if ratio := slab.deflection_ratio:
            found["imposed"] = (
                self._load_for_sag(self.concrete, slab.span / ratio, self.permanent) - self.permanent
            )
        return found

    def crack_load(self) -> float:
        """Wires and bars each with their own diameter and bond, as one group in the concrete round them."""
        slab = self.slab
        kinds = [(slab.truss.bottom, self.wires[1], _WIRE_BOND[slab.wire] if slab.edition == 2014 else 1.0)]
        if slab.bar_count:
            kinds.append((slab.bar_diameter, self.bars[1], 2.25))
        return min(self._crack_load(*kind, max(kind[0] for kind in kinds)) for kind in kinds)

    def _crack_load(self, diameter: float, depth: float, bond: float, largest: float) -> float:
        slab = self.slab
        zone = min(slab.cover + 8 * largest, slab.depth)
        ratio = self.steel / (self.web * zone + (slab.foot_width - self.web) * min(slab.foot_height, zone))

        def excess(stress: float) -> float:
            return concrete.crack_width(stress, diameter, bond, self.fctm, ratio) - slab.crack_limit

        moment = (
            brentq(excess, 0, 1e4, rtol=1e-9) * self.cracked_inertia / self.n / (depth - self.cracked_axis)
        )
        return (moment / self.unit_moment - self.permanent) / 0.4

    def loads(self) -> dict[str, float] | None:
        """None where the rib has too little or too much steel."""
        slab, (x, moment) = self.slab, self.ultimate()
        if not self.steel_is_allowed(x, moment):
            return None
        return {
            "bending": moment / self.unit_moment / 1.4 - self.permanent,
            "vertical_shear": 2000 * self.shear() / (slab.spacing * slab.span) / 1.4 - self.permanent,
            "deflection": min(self.deflection_loads().values()),
            "crack_width": self.crack_load(),
        }


def trussed_cell(slab: TrussedSlab) -> Cell | None:
    bare = BareForm(slab)
    props, arrangement, unshored = fewest_props(
        slab.span, 1, lambda name: longest_unshored(bare.utilisations, name, bare.breaks(name))
    )
    length = slab.span / (props + 1)
    _, ponded = bare.sag(length, arrangement, bare.critical(length, arrangement))
    if (loads := Rib(slab, 1000 * ponded / slab.spacing).loads()) is None:
        return None
    return Cell(
        loads=loads,
        governing=min(loads, key=loads.__getitem__),
        self_weight=slab.self_weight,
        props=props,
        prop_reaction=bare.prop_reaction(length, arrangement) if props else 0.0,
        utilisations=bare.utilisations(length, arrangement),
        unshored=unshored,
    )
