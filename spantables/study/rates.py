"""A study's [cost] and [carbon] tables: the user's price, or embodied carbon, of each material."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator, StrictBool

from spantables.messages import Key, Message
from spantables.products.model import Model, Text
from spantables.values.quantities import Quantity

RATE = Quantity("", 0, 1e9)
_Rate = Annotated[float, RATE]
_STEEL_OVER_CONCRETE = (1e-4, 0.4)  # one kilogram over one cubic metre; usually near 0.01
_CONCRETE_CARBON = 300.0  # kgCO2e/m³: the order of size, where the study gives none


def _by_strength(given: Any) -> Any:
    """One rate, or a table of rates whose keys are f_ck in MPa."""
    if not isinstance(given, dict):
        return RATE.check(given)
    if not given or not all(str(key).isdecimal() and len(str(key)) <= 3 for key in given):
        raise ValueError(
            Message(
                "give one rate, or one for each f_ck, as in {{ 25 = 480, 30 = 510 }}",
                "informe um valor, ou um para cada f_ck, como em {{ 25 = 480, 30 = 510 }}",
            ).on_page(
                "give one rate, or one for each fck, as in 25 = 480; 30 = 510",
                "informe um valor, ou um para cada fck, como em 25 = 480; 30 = 510",
            )
        )
    return {str(key): RATE.check(rate) for key, rate in given.items()}


class Rates(Model):
    """A rate that is left out is unknown, not zero. Each description goes into the study reference."""

    unit: Text | None = Field(
        None, description=Message("The currency, or the unit of carbon", "A moeda, ou a unidade de carbono")
    )
    illustrative: StrictBool = Field(
        False,
        description=Message(
            "The rates are examples, and are printed as such",
            "Os valores são exemplos, e são impressos como tais",
        ),
    )
    concrete_per_m3: Annotated[Any, PlainValidator(_by_strength)] = Field(
        None,
        description=Message(
            "One rate, or one for each f_ck: `{{ 25 = 480, 30 = 510 }}`",
            "Um valor, ou um para cada f_ck: `{{ 25 = 480, 30 = 510 }}`",
        ),
    )
    sheet_per_kg: _Rate | None = Field(
        None, description=Message("The deck or the U form", "O steel deck ou a fôrma U")
    )
    bars_per_kg: _Rate | None = Field(
        None, description=Message("Bars, mesh and top steel", "Barras, tela e armadura superior")
    )
    truss_per_kg: _Rate | None = Field(None, description=Message("The lattice truss", "A armação treliçada"))
    blocks_per_m3: _Rate | None = Field(
        None, description=Message("The filler blocks", "Os blocos de enchimento")
    )
    studs_each: _Rate | None = Field(None, description=Message("One welded stud", "Um conector soldado"))
    props_per_m: _Rate | None = Field(
        None, description=Message("One metre of a line of props", "Um metro de uma linha de escoras")
    )

    def find_warnings(self, table: str) -> list[Message]:
        """Rates that are likely a thousand times off. Comparing with the concrete's works in any unit."""
        concrete = self.concrete_per_m3
        concrete = max(concrete.values()) if isinstance(concrete, dict) else concrete
        if not concrete and table == "carbon" and (self.unit or "kg").lower().startswith("kg"):
            concrete = _CONCRETE_CARBON
        steels = {key: rate for key, rate in self if key.endswith("_per_kg") and rate and concrete}
        return [
            *(
                Message(
                    "{rate} is very high for one kilogram; if it is per tonne, write {per_kg}, or else check "
                    "that {key:concrete_per_m3} is for one cubic metre",
                    "{rate} é muito alto para um quilograma; se for por tonelada, escreva {per_kg}; senão, "
                    "confira se {key:concrete_per_m3} é para um metro cúbico",
                    rate=rate,
                    per_kg=rate / 1000,
                ).at(Key(f"{table}.{key}"))
                for key, rate in steels.items()
                if rate > _STEEL_OVER_CONCRETE[1] * concrete
            ),
            *(
                Message(
                    "{rate} is very low beside {key:concrete_per_m3}; give both in the same unit",
                    "{rate} é muito baixo diante de {key:concrete_per_m3}; informe os dois na mesma unidade",
                    rate=rate,
                ).at(Key(f"{table}.{key}"))
                for key, rate in steels.items()
                if rate < _STEEL_OVER_CONCRETE[0] * concrete
            ),
        ]
