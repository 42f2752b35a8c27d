"""Our slabs as concreteproperties sections: a second opinion for the tests, and a baseline for speed."""

import warnings

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, Steel, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre import CompoundGeometry, Geometry
from shapely import LineString, Polygon, box

from spantables.slabs.deck.slab import DeckSlab
from spantables.slabs.trussed.slab import TrussedSlab

_RIGID = 1000.0  # times a modulus: steel that is plastic at any strain


def _concrete(modulus: float, stress: float, block_ratio: float, strain: float) -> Concrete:
    with warnings.catch_warnings(action="ignore"):  # that its moduli in tension and compression differ
        service = profiles.ConcreteLinearNoTension(float(modulus))
        ultimate = profiles.RectangularStressBlock(float(stress), 1.0, block_ratio, strain)
        return Concrete("concrete", 0, service, "grey", ultimate, 0.0)


def _steel(kind: type, modulus: float, strength: float) -> Steel:
    return kind("steel", 0, profiles.SteelElasticPlastic(float(strength), modulus, 1e4), "black")


def composite_section(slab: DeckSlab, *, bars: bool = True) -> ConcreteSection:
    """One pitch. A huge crushing strain makes the section fully plastic."""
    section, soffit = slab.section, float(slab.section.thickness) / 2
    line = [(float(x), float(y) + soffit) for x, y in section.outline]
    sheet = LineString(line).buffer(float(section.core) / 2, cap_style="flat", join_style="mitre")
    depth, pitch = float(slab.h), float(section.pitch)
    concrete = Polygon([*line, (pitch, depth), (0, depth)])
    material = _concrete(slab.E_c, slab.block_stress, 0.9999, 0.0035 * _RIGID)
    geometry = CompoundGeometry(
        [Geometry(concrete - sheet, material), Geometry(sheet, _steel(Steel, slab.standard.E, slab.f_yd))]
    )
    if bars and slab.bar_area:
        steel = _steel(SteelBar, slab.standard.E, slab.f_sk / slab.given["gamma_s"])
        geometry = add_bar(geometry, float(slab.bar_area), steel, 15, depth - float(slab.d_s))
    return ConcreteSection(geometry)


def rib_section(slab: TrussedSlab, top_strain: float = 0.0035) -> ConcreteSection:
    """The T section. concreteproperties fails it at `top_strain`, whatever the strain of the steel."""
    depth, rib, flange, web = float(slab.h), float(slab.rib_height), float(slab.b_f) / 2, float(slab.b_w) / 2
    outline = box(-flange, rib, flange, depth) | box(-web, 0, web, rib)
    geometry = Geometry(outline, _concrete(slab.E_cs, slab.at_failure.block_stress, 0.8, top_strain))
    for layer, x in zip(slab.layers, (-25, 20, 0), strict=True):
        steel = _steel(SteelBar, 210_000, layer.strength)
        geometry = add_bar(geometry, float(layer.area), steel, x, depth - float(layer.depth))
    return ConcreteSection(geometry)
