"""What a value that was fitted to a published table holds for."""

import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from spantables.messages import Key, Listed, Message
from spantables.products import ranges
from spantables.products.model import Model, Text
from spantables.products.values.bond import VALUES_OF_METHOD, Depths, ShearSpans, ordered
from spantables.values.quantities import STRESS, Quantity

# A file with no record of its fit says so in the value's source, which opens with one of these.
_SOURCE_OPENINGS = ("back-fitted", "retroajustad")
_OF_COMPARE = re.compile(r"Back-fitted to .* under |Retroajustado a .* segundo ")
FitQuality = Literal["close", "loose", "poor"]
_Span = Annotated[float, Quantity("m", 0.01, 100)]


class Factors(Model):
    """Those of the study that made the fit. `gamma_sl` and `friction` go on being used with the value."""

    gamma_sl: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    friction: Annotated[float, Quantity("", 0, 1)] | None = None
    gamma_g: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    gamma_q: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    gamma_a: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    gamma_c: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    gamma_form: Annotated[float, ranges.PARTIAL_FACTOR] | None = None
    gamma_construction: Annotated[float, ranges.PARTIAL_FACTOR] | None = None


class BackFit(Model):
    """The range is that of the table's cells. A table of spans without props gives depths alone."""

    quality: FitQuality | None = None
    code: Text | None = None
    factors: Factors = Field(default_factory=Factors)  # an instance would build its validator on import
    depth_mm: Depths | None = None
    span_m: Annotated[tuple[_Span, _Span], AfterValidator(ordered)] | None = None
    shear_span_mm: ShearSpans | None = None
    fck_mpa: Annotated[float, Quantity("MPa", 5, 120, STRESS)] | None = None  # the minimum
    density_kg_m3: Annotated[float, ranges.DENSITY] | None = None  # the minimum


def back_fitted(sheet: Mapping[str, Any]) -> list[str]:
    """The keys of a sheet's back-fitted values. The factor of an m-k pair is no value of its own."""
    sources = sheet.get("sources", {})
    keys = [
        *(sheet.get("fitted") or ()),
        *(k for k in sources if sources[k].lower().startswith(_SOURCE_OPENINGS)),
    ]
    keys += VALUES_OF_METHOD["m-k"] if sheet.get("mk_back_fitted") else ()
    return [key for key in dict.fromkeys(keys) if sheet.get(key) is not None and key != "mk_gamma_sl"]


def fit_warnings(sheet: Mapping[str, Any]) -> Iterator[Message]:
    """Of a poor fit, and of bond values whose fit left no factor in the file."""
    fits, keys = sheet.get("fitted", {}), back_fitted(sheet)
    if poor := [key for key in keys if fits.get(key, {}).get("quality") == "poor"]:
        yield Message(
            "{keys}: the back-fit was poor, and does not give its own table; do not design with it",
            "{keys}: o retroajuste foi ruim, e não dá a sua própria tabela; não dimensione com ele",
            keys=Listed(map(Key, poor)),
        )
    divided = [
        key
        for method, own in VALUES_OF_METHOD.items()
        if method != "prequalified" and not (method == "m-k" and "mk_gamma_sl" in sheet)
        for key in own
        if key in keys and key not in fits and _OF_COMPARE.match(sheet.get("sources", {}).get(key, ""))
    ]
    if divided:
        yield Message(
            "{keys}: the file does not hold the factor of this back-fit; give the {key:gamma_sl} that it "
            "was made with, or fit it again",
            "{keys}: o arquivo não guarda o coeficiente deste retroajuste; informe o {key:gamma_sl} com que "
            "ele foi feito, ou refaça-o",
            keys=Listed(map(Key, divided)),
        )
