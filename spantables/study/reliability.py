"""A study's [reliability] table: the target index, and the random variables that `reliability` takes."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from spantables.codes.en1990 import TARGET_INDEX
from spantables.messages import Message
from spantables.products.model import Model
from spantables.values.names import choose
from spantables.values.quantities import Quantity

LAWS = ("normal", "lognormal", "gumbel")


class Variable(Model):
    """A random multiple of a nominal value: its mean is `bias`, and its coefficient of variation `cov`."""

    law: Annotated[str, BeforeValidator(lambda name: choose(name, LAWS))]
    bias: Annotated[float, Quantity("", 0.1, 5, (("%", 0.01),))]
    cov: Annotated[float, Quantity("", 0, 1, (("%", 0.01),))]


# The Brazilian set after Santos, Stucchi and Beck (2014), as github.com/mvreal/Reliability gives it.
LOAD_MODEL = {
    "permanent": {"law": "normal", "bias": 1.00, "cov": 0.10},
    "variable": {"law": "gumbel", "bias": 0.93, "cov": 0.20},
    "load_model": {"law": "lognormal", "bias": 1.00, "cov": 0.05},
}


class Reliability(Model):
    """Each description goes into the study reference."""

    target: Annotated[float, Quantity("", 1, 7)] = Field(
        TARGET_INDEX,
        description=Message("The reliability index wanted", "O índice de confiabilidade desejado"),
    )
    permanent: Variable = Field(
        default_factory=lambda: Variable.model_validate(LOAD_MODEL["permanent"]),
        description=Message("Multiplies every permanent load", "Multiplica todas as cargas permanentes"),
    )
    variable: Variable = Field(
        default_factory=lambda: Variable.model_validate(LOAD_MODEL["variable"]),
        description=Message(
            "Multiplies the cell's load and any point load: the maximum over the period of the target",
            "Multiplica a carga da célula e a carga concentrada: o máximo no período do índice-alvo",
        ),
    )
    load_model: Variable = Field(
        default_factory=lambda: Variable.model_validate(LOAD_MODEL["load_model"]),
        description=Message("Multiplies the effect of the loads", "Multiplica o efeito das cargas"),
    )
    bond: Variable | None = Field(
        None,
        description=Message(
            "Multiplies the sheet's unfactored resistance, in place of tests and of all its other scatter",
            "Multiplica a resistência sem coeficientes, no lugar dos ensaios e de toda a sua outra dispersão",
        ),
    )
