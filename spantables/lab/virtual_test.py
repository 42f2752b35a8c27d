"""A virtual bending test, and the loads that a laboratory would read from it. N and mm."""

from dataclasses import dataclass

from spantables.codes.en1994_1_1_annex_b import FAILURE_DEFLECTION, FIRST_SLIP, highest_load_up_to
from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.findings import Finding
from spantables.mechanics.slip_beam.solver import VirtualTest
from spantables.mechanics.slip_beam.specimen import Specimen


@dataclass(frozen=True)
class Simulation:
    """A run that did not converge has readings, but no strength."""

    name: str
    slab: Specimen
    bond: StressSlipCurve
    run: VirtualTest

    @property
    def slenderness(self) -> float:
        return self.slab.load_point / (self.slab.depth - self.slab.deck.centroid)

    @property
    def _limit(self) -> float:
        return FAILURE_DEFLECTION * self.slab.span

    @property
    def failure_load(self) -> float | None:
        run = self.run
        if not (run.converged and (run.peak_passed or run.midspan_deflection.max() >= self._limit)):
            return None
        return highest_load_up_to(self._limit, load=run.load, movement=run.midspan_deflection)

    @property
    def slip_load(self) -> float | None:
        run = self.run
        slipped = run.end_slip.max() >= FIRST_SLIP
        return highest_load_up_to(FIRST_SLIP, load=run.load, movement=run.end_slip) if slipped else None

    @property
    def findings(self) -> list[Finding]:
        if not self.run.converged:
            key = "not_converged" if self.run.outcome == "not converged" else "collapses"
            return [Finding(key, deflection_mm=round(float(self.run.midspan_deflection[-1]), 2))]
        return [Finding("stopped_early", deflection_mm=self._limit)] * (self.failure_load is None)
