"""Load a slab under displacement control and keep the record that a laboratory would."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from spantables.errors import InputError
from spantables.mechanics.arrays import Array
from spantables.mechanics.slip_beam.beam import Beam, State
from spantables.mechanics.slip_beam.equilibrium import applied_load, find_equilibrium, newton_direction
from spantables.mechanics.slip_beam.mesh import CONCRETE, DECK
from spantables.mechanics.slip_beam.specimen import BondCurve, Specimen
from spantables.messages import Amount, Message

FINAL_DEFLECTION = 1 / 30  # of the span, unless the caller sets one
COLLAPSE_DEFLECTION = 1 / 20  # of the span: a slab that sags more under its own weight has failed
LONGEST_STEP = 1 / 50  # of the final deflection
SHORTEST_STEP = LONGEST_STEP / 32  # the resolution of a sharp peak
RESCUE_STEP = SHORTEST_STEP / 8  # a step that fails is cut as far as this
KINK = 0.01  # a step is halved if the load leaves its trend by more than this share of the highest load
PEAK_DROP = 0.02  # a peak counts as passed once the load ends this share below it

Outcome = Literal["converged", "not converged", "fails under self-weight"]


@dataclass(frozen=True, kw_only=True)
class VirtualTest:
    """A simulated record. Every array starts at zero, the state under self-weight. N and mm.

    Unless `converged`, the arrays end at the last equilibrium found and their highest load is no strength.
    """

    load: Array  # total applied to the slab, without its own weight
    midspan_deflection: Array
    deflection_1: Array  # under the line loads, or at the quarter points under a uniform load
    deflection_2: Array  # equal to deflection_1, as the model is symmetric
    end_slip: Array
    outcome: Outcome

    @property
    def converged(self) -> bool:
        """Whether the run reached its final deflection, in equilibrium at every reading."""
        return self.outcome == "converged"

    @property
    def peak_load(self) -> float:
        return float(self.load.max())

    @property
    def peak_passed(self) -> bool:
        """Whether the load ended at least 2 % below its peak. If not, it was level or still rising."""
        return bool(self.load[-1] < (1 - PEAK_DROP) * self.peak_load)


def bending_test(
    specimen: Specimen,
    bond: BondCurve,
    *,
    final_deflection: float | None = None,
    elements: int = 24,
    iterations: int = 100,
) -> VirtualTest:
    """Push the slab until its midspan has moved `final_deflection` mm (span/30 unless given).

    `elements` divide half the span, and `iterations` limits each step's search for equilibrium. A run that
    does not converge raises nothing: read `converged` or `outcome` on the result.

    Assumptions:
    - Concrete and deck share one deflection and each stays plane: no uplift and no vertical shear failure.
    - The slab is cast fully supported, so the composite section carries the self-weight.
    - Cracks are smeared, one per slab depth. For a test with crack inducers, `f_t = 0` is the lower bound.
    - The bond stress acts on the plan width, along the span and the overhangs. Support friction is not
      modelled apart, so use a curve that has it left in.
    - Both ends slip alike, whereas a real slab fails at one. After the peak the model therefore shows less
      end slip for a given deflection than the failing end of a real slab.
    """
    final = FINAL_DEFLECTION * specimen.span if final_deflection is None else final_deflection
    if not 0 < final < np.inf:
        raise InputError(
            Message(
                "The final deflection is {final}: give a number above zero.",
                "A flecha final é {final}: informe um número maior que zero.",
                final=Amount(final, "mm"),
            )
        )
    if elements < 1:
        raise InputError(
            Message(
                "The number of elements is {elements}: give at least 1.",
                "O número de elementos é {elements}: informe pelo menos 1.",
                elements=elements,
            )
        )
    beam = Beam(specimen, bond, elements)
    unloaded = beam.unloaded()
    settled, balanced = find_equilibrium(
        beam, unloaded, unloaded.displacement, loaded=False, iterations=iterations
    )
    if settled.displacement[beam.mesh.midspan] > COLLAPSE_DEFLECTION * specimen.span:
        return _record(beam, [0.0], [unloaded.displacement], "fails under self-weight")
    if not balanced:
        return _record(beam, [0.0], [unloaded.displacement], "not converged")
    return _push(beam, settled, final, iterations)


def _push(beam: Beam, state: State, final: float, iterations: int) -> VirtualTest:
    mesh = beam.mesh
    loads, displacements = [0.0], [state.displacement]
    end = state.displacement[mesh.midspan] + final
    # Trends per mm of controlled deflection: the tangent's at first, then those of the last step.
    per_load = newton_direction(beam, state, mesh.unit_load, softening=0.0, loaded=False)
    load_trend = 1 / (mesh.unit_load @ per_load)
    trend = per_load * load_trend
    step = SHORTEST_STEP * final
    while state.displacement[mesh.midspan] < end:
        found, balanced = find_equilibrium(
            beam, state, state.displacement + step * trend, loaded=True, iterations=iterations
        )
        if not balanced:
            if step <= RESCUE_STEP * final:
                return _record(beam, loads, displacements, "not converged")
            step /= 2
            continue
        load = applied_load(beam, found)
        kink = abs(load - loads[-1] - step * load_trend) / (KINK * max(*loads, abs(load)))
        if kink > 1 and step > SHORTEST_STEP * final:
            step /= 2
            continue
        if load - loads[-1] > -KINK * max(loads) or kink <= 1:  # a sudden drop is no guide to the next step
            load_trend, trend = (load - loads[-1]) / step, (found.displacement - state.displacement) / step
        state = found
        loads.append(load)
        displacements.append(state.displacement)
        if kink < 0.5 or step < SHORTEST_STEP * final:
            step = min(2 * step, LONGEST_STEP * final)
    return _record(beam, loads, displacements, "converged")


def _record(beam: Beam, half_loads: list[float], displacements: list[Array], outcome: Outcome) -> VirtualTest:
    moved = np.array(displacements) - displacements[0]
    return VirtualTest(
        load=2 * np.array(half_loads),
        midspan_deflection=moved[:, beam.mesh.midspan],
        deflection_1=moved[:, beam.mesh.under_load],
        deflection_2=moved[:, beam.mesh.under_load].copy(),
        end_slip=moved[:, DECK] - moved[:, CONCRETE],
        outcome=outcome,
    )
