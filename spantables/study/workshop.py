"""A study's [shape] table: what the maker's workshop can roll, and a product to compare with."""

from typing import Annotated

from pydantic import Field

from spantables.messages import Message
from spantables.products.model import Model, Text
from spantables.values.quantities import FROM_CM_OR_M, Quantity

USUAL_COIL = 1200.0  # mm


class Workshop(Model):
    """The defaults are usual practice, and no standard gives them. Descriptions go into the reference."""

    coil_mm: Annotated[float, Quantity("mm", 100, 2500, FROM_CM_OR_M)] | None = Field(
        None,
        description=Message(
            "Width of the coil. A deck uses up all of it, scrap included. Default: a strip of up to 1200 mm, "
            "ordered to width",
            "Largura da bobina. Um steel deck consome toda a largura, inclusive a sobra. Padrão: uma tira de "
            "até 1200 mm, comprada na largura exata",
        ),
    )
    lap_mm: Annotated[float, Quantity("mm", 0, 200)] = Field(
        20.0,
        description=Message(
            "Strip that the two side laps of a deck take together",
            "Largura de tira que os dois encaixes laterais de um steel deck consomem juntos",
        ),
    )
    max_web_degrees: Annotated[float, Quantity("", 45, 135)] = Field(
        80.0,
        description=Message(
            "Maximum angle of a deck's webs. Sheets nest up to about 80; over 90 allows re-entrant ribs",
            "Ângulo máximo das almas de um steel deck. As chapas se empilham até cerca de 80; acima de 90, "
            "admite nervuras reentrantes",
        ),
    )
    min_flat_mm: Annotated[float, Quantity("mm", 2, 100, FROM_CM_OR_M)] = Field(
        10.0,
        description=Message(
            "Minimum flat between two bends, or from a bend to a free edge",
            "Trecho plano mínimo entre duas dobras, ou entre uma dobra e uma borda livre",
        ),
    )
    aggregate_mm: Annotated[float, Quantity("mm", 4, 40, FROM_CM_OR_M)] = Field(
        19.0,
        description=Message(
            "Maximum size of the aggregate. A rib must be three times as wide",
            "Dimensão máxima do agregado. A nervura deve ter o triplo dessa largura",
        ),
    )
    against: Text | None = Field(
        None,
        description=Message(
            "A bundled product or a product file, with which `shape` compares the best profile",
            "Um produto incluído ou um arquivo de produto, com o qual `shape` compara o melhor perfil",
        ),
    )

    @property
    def widest_strip(self) -> float:
        return self.coil_mm or USUAL_COIL
