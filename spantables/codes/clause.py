"""How a check names its source."""

from typing import NamedTuple


class Clause(NamedTuple):
    """A reference, and whether a public source confirms the rule as it is implemented."""

    reference: str
    confirmed: bool = True


PROPOSAL = Clause("Our own proposal", confirmed=False)  # a rule that no standard has
