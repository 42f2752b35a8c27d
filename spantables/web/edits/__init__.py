"""What the page's controls do to the work."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

from spantables.web import origin
from spantables.web.draft import Draft, parsed
from spantables.web.edits import bond, fields, products, studies
from spantables.web.edits.change import Change
from spantables.web.study_text import revised
from spantables.web.work import Work
from spantables.web.workspace import Workspace

_ACTIONS: dict[str, Callable[[Change], None]] = {
    "set": fields.set_value,
    "add": fields.add,
    "remove": fields.remove,
    "confirm": fields.confirm,
    "uncite": fields.uncite,
    "files": fields.take_files,
    "example": studies.example,
    "open": studies.open_file,
    "basis": studies.basis_file,
    "logo": studies.logo,
    "product": products.product_file,
    "drawing": products.drawing,
    "confirm_all": lambda change: origin.confirm_all(change.draft.product_table),
    "drop_borrowed": lambda change: origin.drop_borrowed(change.draft.product_table),
    "calibrated": bond.calibrated,
    "fitted": bond.fitted,
}


def applied(edit: Mapping[str, Any], work: Work, workspace: Workspace) -> Change:
    """It acts on a copy, so an edit that raises leaves the work as it was."""
    document = (
        parsed(work.study) if edit["do"] not in ("example", "open") else studies.as_far_as_readable(work)
    )
    change = Change(edit, deepcopy(work), Draft(document, workspace.folder), workspace)
    _ACTIONS[edit["do"]](change)
    origin.tidy(change.draft.product_table)
    if change.document != parsed(change.work.study):
        change.work.study = revised(change.work.study, change.document)
    return change
