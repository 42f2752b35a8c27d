"""One cured rib on equal spans, with an overhang and a wall across it, to NBR 6118. In N and mm."""

from math import atan, cos, hypot, inf, pi, sin, sqrt
from types import SimpleNamespace
from typing import NamedTuple

from scipy.optimize import brentq

from benchmarks.scalar import concrete
from benchmarks.scalar.sections import cracked, rectangle, whole
from benchmarks.scalar.trussed_data import wire_area
from tests.validation.statics import statics

TRUSSES = {"TR8645": (80, 6, 4.2, 5), "TR12645": (120, 6, 4.2, 5), "TR20756": (200, 7, 5, 6)}
_POWERS = {"sagging": 2, "hogging": 2, "shear": 1, "deflection": 4, "tip_deflection": 4}


class Shape(NamedTuple):
    """Below the topping. The foot is the trough of a form: its two widths and its height."""

    web: float
    spacing: float
    height: float
    weight: float  # of the whole slab, kN/m²
    foot: tuple[float, float, float]


class Rib:
    def __init__(self, inputs, shape, edition):
        self.given = given = SimpleNamespace(**inputs)
        self.shape, self.edition = shape, edition
        self.web, self.spacing, self.topping = shape.web, shape.spacing, given.topping_mm
        self.h, self.L, self.a = shape.height + self.topping, 1000 * given.span_m, 1000 * given.cantilever_m
        self.continuous, self.g = given.slab_spans > 1, shape.weight + given.finishes_kn_m2
        self.fctm = concrete.tensile_strength(given.fck_mpa, edition)
        self.E = concrete.secant_modulus(given.fck_mpa, 1.0)
        self.n, self.over_50 = 210_000 / self.E, max(given.fck_mpa - 50, 0)
        brittle = 1 if edition == 2014 else concrete.brittleness(given.fck_mpa)
        self.stress = 0.85 * (1 - self.over_50 / 200) * brittle * given.fck_mpa / 1.4
        self.deepest_axis = 0.35 if self.over_50 else 0.45
        self._lay_the_steel()
        self._cast_the_section()

    def _lay_the_steel(self):
        given = self.given
        self.truss, top, self.diagonal, bottom = TRUSSES[given.truss]
        kinds = {
            "wires": (2, bottom, "CA-60"),
            "bars": (given.bar_count, given.bar_diameter_mm, self.grade(given.bar_diameter_mm)),
            "second_bars": (
                given.second_bar_count,
                second := given.second_bar_diameter_mm,
                self.grade(second),
            ),
        }
        floor = self.h - given.cover_mm
        self.bottom = {
            name: (count * wire_area(size), floor - size / 2, size, grade)
            for name, (count, size, grade) in kinds.items()
            if count
        }
        self.A_s = sum(area for area, *_ in self.bottom.values())
        self.d = sum(area * depth for area, depth, *_ in self.bottom.values()) / self.A_s
        self.top_depth = floor - self.truss + top / 2
        counts = given.top_wire_counts == "yes" and self.web >= 80
        self.steel = [*(each[:2] for each in self.bottom.values()), (counts * wire_area(top), self.top_depth)]

    def _cast_the_section(self):
        given, (bottom, top, height) = self.given, self.shape.foot
        between_zeros = self.L * (1, 0.75, 0.6)[min(given.slab_spans - 1 + bool(self.a), 2)]
        self.flange = min(self.spacing, self.web + 0.2 * between_zeros)
        if given.flange_width == "full" or (
            given.flange_width == "auto" and given.shear_model == "diagonals" and self.spacing <= 650
        ):
            self.flange = self.spacing
        # Two Gauss points give a trapezoid's area and moments exactly.
        levels = (0.5 - sqrt(1 / 12), 0.5 + sqrt(1 / 12))
        trough = [((bottom + (top - bottom) * y) * height / 2, self.h - y * height, 0) for y in levels]
        web = rectangle(self.web, self.topping, self.shape.height - height)
        self.concrete = [rectangle(self.flange, 0, self.topping), web, *trough]
        self.axis, self.I_c = whole(self.concrete)
        self.A_c = self.flange * self.topping + self.web * self.shape.height
        self.cracked = cracked(
            self.flange, self.topping, self.web, [(self.n * A, d, 0) for A, d in self.steel]
        )
        at_the_steel = min(top, bottom + (top - bottom) * min(given.cover_mm / height, 1)) if height else inf
        self.narrowest = min(self.web, at_the_steel)

    def grade(self, diameter):
        if self.given.bar_grade == "by-diameter":
            return "CA-60" if diameter <= 6 else "CA-50"
        return self.given.bar_grade

    def surface(self, grade):
        return {"CA-25": "plain", "CA-50": "ribbed", "CA-60": self.given.wire_surface}[grade]

    def effect(self, name, g, q, wall):
        """Of g and q in kN/m², and of so many times the wall. The largest effects of each are added."""
        g, q, P = (
            g * self.spacing / 1000,
            q * self.spacing / 1000,
            wall * self.given.wall_across_kn_m * self.spacing,
        )
        L, a, w = self.L, self.a, g + q
        if name in _POWERS:
            beam = statics((1,) * self.given.slab_spans, round(a / L, 9))
            uniform = beam.everywhere(name) * g + beam.patterned(name) * q
            return (uniform + beam.point[name] * P / L) * L ** _POWERS[name]
        return {
            "root_hogging": w * a**2 / 2 + P * a,
            "root_shear": w * a + P,
            "overhang_bending": w * a**4 / 8 + P * a**3 / 3,
            "simple_sagging": w * L**2 / 8 + P * L / 4,
            "simple_shear": w * L / 2 + P,
        }[name]

    def design(self, name, q):
        return 1.4 * self.effect(name, self.g, q, 1)

    def shear(self, area, d):
        """Its label and its resistance (19.4.1, or 17.4.2.2 where the diagonals reach the topping)."""
        given, section = self.given, self.narrowest * d
        if given.shear_model == "slab" or self.top_depth > self.topping:
            fctd = 0.7 * concrete.tensile_strength(min(given.fck_mpa, 60), self.edition) / 1.4
            factors = max(1, 1.6 - d / 1000) * (1.2 + 40 * min(area / section, 0.02))
            return "vertical_shear", 0.25 * fctd * factors * section
        stress = min(max(250 + 0.925 * (self.h - 150), 250), 435) if given.diagonal_stress == "slab" else 435
        alpha, legs = (
            atan(self.truss / 100),
            2 * wire_area(self.diagonal) * self.truss / hypot(self.truss, 45),
        )
        ties = 0.6 * 0.7 * self.fctm / 1.4 * section + legs / 200 * 0.9 * d * stress * (
            sin(alpha) + cos(alpha)
        )
        return "shear_with_diagonals", min(
            ties, 0.27 * (1 - given.fck_mpa / 250) * given.fck_mpa / 1.4 * section
        )

    def crack(self, effect, q, *, size, grade, depth, section, ratio):
        axis, inertia = section
        stress = self.n * self.effect(effect, self.g, self.given.psi_1 * q, 1) * (depth - axis) / inertia
        by_surface = {"plain": 1, "indented": 1.4, "ribbed": 2.25}[self.surface(grade)]
        bond = by_surface if self.edition == 2014 else 2.25 if grade == "CA-50" else 1
        limit = {"I": 0.4, "II": 0.3, "IV": 0.2}[self.given.exposure_class]
        return concrete.crack_width(stress, size, bond, self.fctm, ratio), limit

    def inertia(self, moment, with_steel=False):
        axis, inertia = whole(self.concrete + [((self.n - 1) * A, d, 0) for A, d in self.steel * with_steel])
        plain = any(self.surface(grade) == "plain" for *_, grade in self.bottom.values())
        cracking = (0.6 if plain else 1.2) * self.fctm * inertia / (self.h - axis)
        return concrete.branson(moment, cracking, inertia, self.cracked[1])

    def sag(self, *loads, with_steel=False):
        inertia = self.inertia(self.effect("sagging", *loads), with_steel)
        return self.effect("deflection", *loads) / (self.E * inertia)

    def deflections(self, sag, length, camber=0.0):
        """The checks of Table 13.3 on the concrete section."""
        given, creep = self.given, 1 + concrete.creep(self.given.loading_age_months)
        total = given.total_deflection_ratio
        total = total and (250 if given.deflection_section == "with-steel" else max(total, 250))

        def allowed(ratio, cap):
            return min(length / ratio if ratio else inf, cap or inf)

        def lasting(q):
            return creep * sag(self.g, given.psi_2 * q, 1)

        of_wall = allowed(*{"masonry": (500, 10), "light": (250, 25)}[given.wall_kind])
        found = {
            "concrete_deflection": (lasting, allowed(total, given.total_deflection_mm) + camber),
            "imposed_deflection": (
                lambda q: sag(self.g, q, 1) - sag(self.g, 0, 1),
                allowed(given.deflection_ratio, given.deflection_mm),
            ),
            "wall_deflection": (
                lambda q: lasting(q) - sag(self.shape.weight, 0, 0),
                of_wall if given.wall_across_kn_m else inf,
            ),
        }
        return {
            label: lambda q, f=f, most=most: (f(q), most) for label, (f, most) in found.items() if most < inf
        }

    def frequency(self, q, at_root=None):
        """Dunkerley's sum of the span and the overhang, each under its own weight."""
        loads, L, a = (self.g, self.given.psi_2 * q, 1), self.L, self.a
        inertia = self.inertia(self.effect("simple_sagging", *loads))
        w, P = sum(loads[:2]) * self.spacing / 1000, self.given.wall_across_kn_m * self.spacing
        uniform, force = w * L**4 / pi**4 / inertia, 2 * P * L**3 / pi**4 / inertia
        if at_root:
            softer = min(inertia, at_root(self.effect("root_hogging", *loads)))
            uniform += w * (a**4 / 12 + a**3 * L / 9) / softer
            force = max(force, P * a**2 * (a + L) / 3 / softer)
        return self.given.min_frequency_hz, sqrt(9810 * self.E / (uniform + force)) / (2 * pi)

    @property
    def camber(self):
        return self.L / self.given.camber_ratio if self.given.camber_ratio else 0.0

    def checks(self):
        """In the span: by label, the demand and the resistance as a function of the load."""
        given, (label, V_Rd) = self.given, self.shear(self.A_s, self.d)
        found = {label: lambda q: (self.design("simple_shear", q), V_Rd)}
        found |= self.deflections(self.sag, self.L, self.camber)
        if given.deflection_section == "with-steel" and given.total_deflection_ratio > 250:
            creep, most = 1 + concrete.creep(given.loading_age_months), self.L / given.total_deflection_ratio
            found["long_term_deflection"] = lambda q: (
                creep * self.sag(self.g, given.psi_2 * q, 1, with_steel=True),
                most + self.camber,
            )
        zone = min(given.cover_mm + 8 * max(size for _, _, size, _ in self.bottom.values()), self.h)
        *widths, height = self.shape.foot
        ratio = self.A_s / (self.web * zone + (max(widths) - self.web) * min(height, zone))
        for name, (_, depth, size, grade) in self.bottom.items():
            bars = {"size": size, "grade": grade, "depth": depth, "section": self.cracked, "ratio": ratio}
            found[f"crack_at_{name}"] = lambda q, bars=bars: self.crack("sagging", q, **bars)
        return found | ({"vibration": self.frequency} if given.min_frequency_hz and not self.a else {})


class Support:
    """With so many top bars. The compressed foot is as wide as at its narrowest."""

    def __init__(self, rib, count):
        self.rib, self.count, self.size = rib, count, rib.given.top_diameter_mm
        self.area, self.grade = count * wire_area(self.size), rib.grade(self.size)
        self.d = rib.h - rib.given.top_cover_mm - self.size / 2
        *widths, height = rib.shape.foot
        foot, web = min(widths), min(*widths, rib.web)
        force = self.area * 10 * int(self.grade[-2:]) / 1.15
        block = brentq(lambda a: rib.stress * (web * a + (foot - web) * min(a, height)) - force, 0, 1e4)
        in_foot = min(block, height)
        centre = (foot * in_foot**2 + web * (block**2 - in_foot**2)) / 2 / (force / rib.stress)
        self.M_Rd, self.axis_ratio = force * (self.d - centre), block / (0.8 - rib.over_50 / 400) / self.d
        self.cracked = cracked(foot, height, web, [(rib.n * self.area, self.d, 0)])
        least_moment = 0.8 * 1.3 * rib.fctm * rib.I_c / rib.axis
        self.spare_steel = min(self.area / (0.0015 * rib.A_c), self.M_Rd / least_moment) - 1

    @property
    def can_be_built(self):
        rib, size = self.rib, self.size
        fits = rib.spacing / self.count >= size + max(size, 20) and size <= rib.h / 8
        return fits and rib.given.top_cover_mm + size <= rib.topping and self.axis_ratio <= rib.deepest_axis

    def inertia(self, moment):
        rib = self.rib
        cracking = (0.6 if rib.surface(self.grade) == "plain" else 1.2) * rib.fctm * rib.I_c / rib.axis
        return concrete.branson(moment, cracking, rib.I_c, self.cracked[1])

    def tip(self, *loads):
        rib = self.rib
        at_root, own = (
            self.inertia(rib.effect("root_hogging", *loads)),
            rib.effect("overhang_bending", *loads),
        )
        turned = rib.effect("tip_deflection", *loads) - own
        behind = min(at_root, rib.inertia(rib.effect("sagging", *loads))) if turned > 0 else rib.I_c
        return (own / at_root + turned / behind) / rib.E

    def checks(self):
        rib, given, (_, V_Rd) = self.rib, self.rib.given, self.rib.shear(self.area, self.d)
        zone, width = (
            min(given.top_cover_mm + 8 * self.size, rib.h),
            min(rib.spacing, 15 * self.size * self.count),
        )
        around = width * zone - max(width - rib.web, 0) * max(zone - rib.topping, 0)
        bars = {"size": self.size, "grade": self.grade, "depth": self.d, "section": self.cracked}
        bars["ratio"] = self.area / around
        found = {"support_shear": lambda q: (rib.design("shear", q), V_Rd)}
        if rib.continuous:
            ductile = (0.56 if rib.over_50 else 0.44) + 1.25 * self.axis_ratio
            kept = max(1 - given.slab_redistribution, 0.75, min(ductile, 1))
            found["hogging"] = lambda q: (kept * rib.design("hogging", q), self.M_Rd)
            found["crack_width"] = lambda q: rib.crack("hogging", q, **bars)
        if rib.a:
            gamma_n = max(1.95 - rib.h / 200, 1)
            found["root_hogging"] = lambda q: (gamma_n * rib.design("root_hogging", q), self.M_Rd)
            found["root_shear"] = lambda q: (gamma_n * rib.design("root_shear", q), V_Rd)
            found["root_crack_width"] = lambda q: rib.crack("root_hogging", q, **bars)
            found |= {f"tip_{label}": check for label, check in rib.deflections(self.tip, 2 * rib.a).items()}
            if given.min_frequency_hz:
                found["root_vibration"] = lambda q: rib.frequency(q, self.inertia)
        return found

    def carries(self, q):
        pairs = (check(q) for check in self.checks().values())
        return self.spare_steel >= 0 and all(demand <= resistance for demand, resistance in pairs)


def top_bars(rib, q=None):
    """The study's own; or else the fewest that carry q; or else the most that can be built."""
    if steel := rib.given.top_steel_mm2_m:
        return steel * rib.spacing / 1000 / wire_area(rib.given.top_diameter_mm)
    count = 1
    while count < 32 and Support(rib, count + 1).can_be_built and not (q and Support(rib, count).carries(q)):
        count += 1
    return count


def joist_shape(case):
    """On ceramic blocks, with the base of 120 by 30 mm."""
    web, spacing, height = case["rib_width_mm"], case["joist_spacing_mm"], case["block_height_mm"]
    cast = case["topping_mm"] + ((web + 120) / 2 * (height - 30) + 120 * 30) / spacing
    return Shape(web, spacing, height, (25 * cast + 6 * height * (1 - 120 / spacing)) / 1000, (web, web, 0))


def strut(diameter, length):
    """NBR 8800, 5.3, with γ = 1.1."""
    squash = 600 * pi * diameter**2 / 4
    squared = squash * length**2 / (pi**2 * 210_000 * pi * diameter**4 / 64)
    return (0.658**squared if squared <= 2.25 else 0.877 / squared) * squash / 1.1
