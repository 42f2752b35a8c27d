"""The inputs of a cured slab on a deck."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from spantables.codes import sdi_c_2017
from spantables.inputs.declaration import (
    DECK,
    FACTOR,
    LOAD_FACTOR,
    SHARE,
    STEEL,
    Input,
    choice,
    mm,
    only_for,
    under,
)
from spantables.inputs.kinds import Names, Numbers, Switch
from spantables.inputs.needs import COMPOSITE, SPREADING, Needs, Setup, above, listed, one_of
from spantables.messages import Key, Message
from spantables.products.values import slab
from spantables.products.values.bond import VALUES_OF_METHOD
from spantables.values.quantities import STRESS, Quantity

PARTIAL_METHODS = ("psc", "psc-friction", "slenderness")  # those of partial connection
_FIRE, _BARS = above("fire_minutes"), above("bar_count")
_PARTIAL = one_of("method", *PARTIAL_METHODS) & COMPOSITE
_STUDS = above("stud_count") & _PARTIAL


def _has_a_pair_without_a_factor(setup: Setup) -> bool:
    own = "mk_gamma_sl" in setup.grid or all("mk_gamma_sl" in sheet for sheet in setup.product["sheet"])
    return "m-k" in setup.values("method") and not own


def _has_a_bond_stress_without_a_factor(setup: Setup) -> bool:
    """A back-fitted one is divided by the factor of its fit, unless the study replaces it."""
    chosen = [
        sheet for sheet in setup.product["sheet"] if sheet["thickness_mm"] in setup.values("thickness_mm")
    ]

    def has_its_own(sheet: Mapping[str, Any], keys: Sequence[str]) -> bool:
        factors = (sheet.get("fitted", {}).get(key, {}).get("factors", {}) for key in keys)
        return any("gamma_sl" in own for own in factors) and not any(key in setup.grid for key in keys)

    methods = [method for method in setup.values("method") if method in PARTIAL_METHODS]
    own = [has_its_own(sheet, VALUES_OF_METHOD[method]) for sheet in chosen for method in methods]
    return len(chosen) < len(setup.values("thickness_mm")) or not (own and all(own))


INPUTS = only_for(
    DECK,
    under(
        "bond",
        Input(
            "method",
            Names(("m-k", *PARTIAL_METHODS)),
            "deck",
            everyday=True,
            needs=COMPOSITE,
            names_the_slab=True,
            title_place=5,
            axis_place=-1,
        ),
        Input(
            "gamma_sl",
            FACTOR,
            "partial_factors",
            1.25,
            divides_strength=True,
            safer="higher",
            needs=(_PARTIAL & Needs(_has_a_bond_stress_without_a_factor))
            | (Needs(_has_a_pair_without_a_factor) & COMPOSITE),
        ),
        Input(
            "friction",
            Quantity("", 0, 0.6),
            "partial_connection",
            0.5,
            safer="lower",
            needs=COMPOSITE,
            symbol="μ",
            sensitivity_place=8,
            method="psc-friction",
        ),
    ),
    under("deflection", Input("modular_factor", Quantity("", 1, 4), "deck", safer="higher", needs=COMPOSITE)),
    under("supports", Input("deck_spans", Numbers((1, 2, 3, 4)), "casting", 1, everyday=True, lays_out=True)),
    under(
        "reinforcement",
        choice(
            "bar_height_mm",
            mm(10, 200),
            "bars",
            30.0,
            needs=_BARS | _FIRE | listed("opening"),
            symbol="u_s",
            unused_without=("bar_count",),
        ),
    ),
    under(
        "bond",
        choice("stud_count", Numbers((0, 1, 2)), "studs", 0, symbol="n_sc", off=0, stated=True),
        choice(
            "stud_diameter_mm",
            mm(12, 20),
            "studs",
            19.0,
            needs=above("stud_count"),
            symbol="d_sc",
            unused_without=("stud_count",),
        ),
        Input("stud_edge_mm", mm(15, 300), "studs", 35.0, needs=above("stud_count"), symbol="a_sc"),
        Input("stud_fu_mpa", Quantity("MPa", 300, 600, STRESS), "studs", 415.0, needs=_STUDS, symbol="f_u"),
    ),
    under(
        "concentrated",
        Input("point_load_alone", Switch(), "spread_loads", "no", needs=above("point_load_kn"), safer="no"),
        Input(
            "screed_mm",
            Quantity("mm", 0, 150),
            "spread_loads",
            0.0,
            needs=SPREADING | _FIRE,
            symbol="h_f",
            off=0.0,
        ),
    ),
    under("reinforcement", choice("mesh_mm2_m", STEEL, "deck", 0.0, off=0.0)),
    under(
        "fire",
        Input("fire_minutes", Numbers((0, 30, 60, 90, 120)), "fire", 0, off=0, checks="fire", stated=True),
        Input(
            "fire_insulation",
            Names(("either", "both", "thickness", "annex-d")),
            "fire",
            "either",
            needs=_FIRE,
            safer="both",
        ),
        Input("gamma_g_fire", LOAD_FACTOR, "fire", needs=_FIRE, safer="higher", symbol="γ_g,fi"),
        Input("psi_fire", SHARE, "fire", needs=_FIRE, safer="higher", symbol="ψ_fi"),
    ),
    under(
        "deflection",
        Input(
            "casting_sag_in_total",
            Switch(),
            "deck",
            "no",
            needs=above("total_deflection_ratio", "total_deflection_mm") & COMPOSITE,
            safer="yes",
        ),
        Input(
            "creep_coefficient",
            Quantity("", 0.5, 5),
            "formwork_only",
            needs=one_of("formwork_only", "yes"),
            safer="higher",
        ),
    ),
    under("slab", choice("formwork_only", Switch(), "formwork_only", "no", off="no")),
    under(
        "sheet",
        Input("slab_moment_knm_m", slab.SLAB_MOMENT, "deck"),
        Input("slab_shear_kn_m", slab.SLAB_SHEAR, "deck"),
        Input("slab_inertia_mm4_m", slab.SLAB_INERTIA, "deck"),
        needs=COMPOSITE,
    ),
    under(
        "sheet",
        Input(
            "embossment_factor",
            slab.EMBOSSMENT_FACTOR,
            "prequalified",
            sensitivity_place=7,
            method="prequalified",
        ),
    ),
    under(
        "factors",
        Input(
            "design_method",
            Names(("asd", "lrfd")),
            "design_method",
            before_curing=True,
            everyday=True,
            stated=True,
        ),
    ),
)
_STRENGTHS = ("shear_kn_m", "_reaction_kn_m", "moment_knm_m")


def conflicts(setup: Setup) -> Iterator[Message]:
    if setup.system not in DECK:
        return
    if max(setup.values("cantilever_m")) > 0 and "top_steel_mm2_m" not in setup.given:
        yield Message(
            "is missing; a cantilever needs steel in its top",
            "não foi informado; um balanço precisa de armadura superior",
        ).at(Key("grid.top_steel_mm2_m"))
    if "yes" in setup.values("formwork_only") and not max(setup.values("bar_count")):
        yield Message(
            "is zero; a slab whose deck is only formwork needs bars in its ribs",
            "é zero; uma laje em que a chapa é apenas fôrma precisa de barras nas nervuras",
        ).at(Key("grid.bar_count"))
    if len(setup.values("design_method")) > 1:
        for key in (key for key in setup.grid if key.endswith(_STRENGTHS)):
            yield Message(
                "{name} is declared as an available strength, which holds for one method only; give either "
                "asd or lrfd",
                "{name} é declarado como resistência disponível, que vale para um só método; informe asd ou "
                "lrfd",
                name=Key(key),
            ).at(Key("grid.design_method"))


def find_warnings(setup: Setup) -> Iterator[Message]:
    if setup.system not in DECK:
        return
    for key in slab.SLAB_KEYS:
        depths = setup.values("depth_mm") or setup.values("topping_mm")
        if f"slab_{key}" in setup.grid and len(depths) > 1:
            yield (
                Message(
                    "the same value serves every depth; to give each depth its own, declare them under "
                    "[[deck.sheet.slab]]",
                    "o mesmo valor serve a todas as alturas; para dar a cada altura o seu, declare-os em "
                    "[[deck.sheet.slab]]",
                )
                .on_page(
                    "the same value serves every depth; to give each depth its own, add a declared slab to a "
                    "sheet of your own deck",
                    "o mesmo valor serve a todas as alturas; para dar a cada altura o seu, adicione uma laje "
                    "declarada a uma chapa da sua fôrma",
                )
                .at(Key(f"grid.slab_{key}"))
            )
    if "design_method" in setup.grid and max(setup.values("fck_mpa")) > 1.001 * sdi_c_2017.CONCRETE_RANGE[1]:
        yield Message(
            "ANSI/SDI C-2017 counts no more than 6000 psi (41.4 MPa), which is used",
            "a ANSI/SDI C-2017 considera no máximo 6000 psi (41.4 MPa), valor que foi usado",
        ).at(Key("grid.fck_mpa"))
