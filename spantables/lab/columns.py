"""The columns of the laboratory's tables, with their usual names in English and Portuguese."""

from spantables.messages import Message
from spantables.products import ranges
from spantables.reading.table import Column
from spantables.values import units
from spantables.values.quantities import FORCE, FROM_CM_OR_M, STRESS, Quantity
from spantables.values.us_input import Typed

_LOAD = Quantity("kN", 0.5, 2000, FORCE)
RANGES = {
    "thickness_mm": ranges.THICKNESS,
    "span_mm": Quantity("mm", 500, 15_000, FROM_CM_OR_M[::-1]),
    "shear_span_mm": Quantity("mm", 150, 6000, FROM_CM_OR_M),
    "overhang_mm": Quantity("mm", 10, 1000, FROM_CM_OR_M[::-1], zero_is_off=True),
    "width_mm": Quantity("mm", 150, 4000, FROM_CM_OR_M),
    "depth_mm": Quantity("mm", 50, 600, FROM_CM_OR_M),
    "self_weight_kn_m2": Quantity("kN/m²", 0, 15, (("kgf/m²", 0.00981), ("N/m²", 0.001))),
    "fc_mpa": Quantity("MPa", 10, 120, STRESS),
    "fy_mpa": ranges.YIELD_STRENGTH,
    "load_kn": _LOAD,
    "slip_load_kn": Quantity("kN", 0, _LOAD.high, FORCE),
    "rig_weight_kn": Quantity("kN", 0, 30, FORCE),
}
SLENDERNESS = Quantity(
    "",
    1,
    100,
    advice=Message(
        "give the shear span over the effective depth, such as 6",
        "informe o vão de cisalhamento dividido pela altura útil, como 6",
    ),
)
GAGE = Typed("gage", units.us_units_for("mm")[0])  # for messages, which give the thickness in inches
LONGEST_NAME = 60
LOADINGS = {"two-line": False, "duas-linhas": False, "uniform": True, "uniforme": True}
MEASURED, SIMULATED, UNFINISHED = "measured", "simulated", "simulated, unfinished"
ORIGINS = {MEASURED: MEASURED, "medido": MEASURED, SIMULATED: SIMULATED, "simulado": SIMULATED}
ORIGINS[UNFINISHED] = UNFINISHED


def _number(name: str, aliases: tuple[str, ...], *, required: bool = True) -> Column:
    """In the unit that ends its name, or in a US one."""
    others = tuple(dict.fromkeys(units.us_keys(name).values()))
    return Column(name, aliases, required=required, unit=units.si_symbol(name), others=others)


SPECIMEN = (
    Column("specimen", ("prototype", "test", "name", "corpo de prova", "cp", "protótipo", "ensaio"), "text"),
    _number("thickness_mm", ("sheet thickness", "espessura", "espessura da fôrma"), required=False),
    Column("gage", ("gauge", "deck gage", "bitola"), required=False),
    _number("span_mm", ("vão",)),
    _number("shear_span_mm", ("Ls", "vão de cisalhamento")),
    _number("overhang_mm", ("L0", "balanço")),
    _number("width_mm", ("largura",)),
    _number("depth_mm", ("overall depth", "ht", "altura", "altura total")),
    _number("self_weight_kn_m2", ("peso próprio",)),
    _number("fc_mpa", ("fcm", "f'c")),
    _number("fy_mpa", ("fyp",)),
    _number("rig_weight_kn", ("rig", "spreader weight", "peso do aparato"), required=False),
    _number("slip_load_kn", ("first slip load", "carga de deslizamento"), required=False),
    Column("loading", ("carregamento",), "text", required=False),
    Column("origin", ("origem",), "text", required=False),
    Column("record", ("registro",), "text", required=False),
)
LOAD = _number("load_kn", ("failure load", "applied load", "carga", "carga de ruptura"))
# A plan of tests has these too. They are no results, so nothing uses them.
PLANNED = (
    _number("expected_load_kn", (), required=False),
    Column("expected_from", (), "text", required=False),
)
GAUGES = (
    _number("deflection_1_mm", ("flecha 1",)),
    _number("deflection_2_mm", ("flecha 2",)),
    _number("end_slip_mm", ("slip", "deslizamento")),
    _number("midspan_deflection_mm", ("flecha no meio do vão", "flecha central"), required=False),
)
READINGS = (LOAD, *GAUGES)
BOND_CURVE = (
    Column("curve", ("curva",), "text", required=False),
    _number("thickness_mm", ("espessura",), required=False),
    Column("slenderness", ("Ls/d", "esbeltez"), required=False),
    _number("slip_mm", ("end slip", "deslizamento")),
    _number("stress_mpa", ("bond stress", "tau", "tensão")),
)
