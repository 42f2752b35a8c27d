"""From a slab's criteria and its formwork to what a table cell says."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from spantables.mechanics.arrays import Array, cached_property
from spantables.mechanics.trace import plain
from spantables.slabs import notes, propping
from spantables.slabs.checks import Check, Criterion
from spantables.slabs.notes import Notes
from spantables.slabs.slab import Rule, Slab

NO_STATE = -1
_TIE = 1e-9


@dataclass
class Outcome:
    """Each answer is computed on first use, and only over the dimensions that it depends on.

    Ask inside `np.errstate(all="ignore")`: a slab that cannot be built is NaN on purpose.
    """

    slab: Slab
    rules: Sequence[Rule]

    def criteria(self, rule: Rule, q: Array = None) -> Iterator[Criterion]:
        """Of every member. With q, they are built as that load needs, and else to carry the most."""
        for member, where in self.slab.members_under(q):
            for criterion in rule.criteria(member) if np.any(rule.applies(member)) else ():
                yield criterion if where is True else criterion._replace(active=criterion.active & where)

    @cached_property
    def limit_loads(self) -> dict[str, Array]:
        """Each limit state's largest load, kN/m²: infinite where it does not apply, NaN without data."""
        loads = {}
        for rule in self.rules:
            least: Array = None
            for criterion in self.criteria(rule):
                load = plain(criterion.largest_load)
                if not np.all(criterion.active):
                    load = np.where(criterion.active, load, np.inf)
                least = load if least is None else np.minimum(least, load)
            if least is not None:
                loads[rule.limit_state] = least
        return loads

    @cached_property
    def least_load(self) -> Array:
        """The least of `limit_loads`, even where that is negative."""
        return self._least[0]

    @property
    def least_state(self) -> Array:
        """The rule that gives `least_load`."""
        return self._least[1]

    @cached_property
    def _least(self) -> tuple[Array, Array]:
        least: Array = np.float64(np.inf)
        governing: Array = np.int8(NO_STATE)
        for index, rule in enumerate(self.rules):
            if (load := self.limit_loads.get(rule.limit_state)) is not None:
                governing = np.where(load + _TIE < least, np.int8(index), governing)
                least = np.minimum(least, load)
        return least, governing

    @property
    def unshored(self) -> propping.Unshored:
        """For every arrangement, along a new first axis. Set it where it is known already."""
        return self.slab.propping.unshored

    @unshored.setter
    def unshored(self, solved: propping.Unshored) -> None:
        self.slab.propping.unshored = solved

    @property
    def props(self) -> Array:
        """Lines of props in each span, or propping's NOT_CHECKED or NONE_SUFFICE."""
        return self.slab.props

    def casting(self, props: Array) -> tuple[Array, Array]:
        """The length between supports and their arrangement, with so many props."""
        return self.slab.propping.supports(props)

    def casting_checks(self, props: Array) -> list[Check]:
        return self.slab.propping.form_on(props).checks(*self.casting(props))

    def prop_reaction(self, props: Array) -> Array:
        """The design load on a line of props, kN/m."""
        return self.slab.propping.reaction(props)

    @cached_property
    def load_after_curing(self) -> Array:
        """As `load`, whether or not the form can be propped."""
        sound = ~notes.any_of(self._notes_of_the_slab, notes.FAULTS) & (self.least_load >= 0)
        return np.where(sound, self.least_load, np.nan)

    @cached_property
    def _notes_of_the_slab(self) -> Notes:
        return notes.merged(self.slab.notes())

    @cached_property
    def _notes_before_loading(self) -> Notes:
        slab = self.slab
        return notes.merged(self._notes_of_the_slab, slab.notes_of_props(self.props), slab.propping.notes())

    @cached_property
    def buildable(self) -> Array:
        return ~notes.any_of(self._notes_before_loading, notes.UNBUILDABLE)

    def _failures(self) -> Iterator[Notes]:
        yield {"cannot_carry_itself": (self.least_load < 0) & (self.least_load > -np.inf)}
        for rule in self.rules:
            load = self.limit_loads.get(rule.limit_state, 0)
            yield (
                {"cannot_carry_itself": load == -np.inf} if rule.has_column else {rule.limit_state: load < 0}
            )

    def _if_buildable(self, found: Notes) -> Notes:
        return found if np.all(self.buildable) else notes.restricted(found, self.buildable)

    @cached_property
    def _notes_of_failure(self) -> Notes:
        return notes.merged(self._notes_before_loading, self._if_buildable(notes.merged(*self._failures())))

    @cached_property
    def notes(self) -> Notes:
        """Where each note holds."""
        remarks = notes.merged(self.slab.notes_of_loads(self))
        return notes.merged(self._notes_of_failure, self._if_buildable(remarks))

    @cached_property
    def cell_details(self) -> dict[str, Array]:
        return self.slab.cell_details(self)

    @cached_property
    def load(self) -> Array:
        """The cell's load, kN/m²; NaN where it has none."""
        return np.where(notes.any_of(self._notes_of_failure, notes.FAULTS), np.nan, self.least_load)

    @cached_property
    def governing(self) -> Array:
        """An index into `rules`, or NO_STATE where the slab cannot be built or lacks data."""
        return np.where(self.buildable & ~np.isnan(self.least_load), self.least_state, np.int8(NO_STATE))
