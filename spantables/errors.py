"""What the program raises and warns when the fault is not its own."""

from spantables.messages import as_message


class SpantablesError(Exception):
    """A problem that the user can correct. Each message names the place and says how.

    `problems` holds each in English, and `messages` holds each as data that a front end can word.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.messages = tuple(map(as_message, problems))
        self.problems = tuple(map(str, problems))

    def __str__(self) -> str:
        return "\n".join(self.problems)


class InputError(SpantablesError, ValueError):
    """A study, product file, table or argument that cannot be used."""


class OutputError(SpantablesError):
    """A result that could not be written. Earlier outputs are left as they were."""


class SpantablesWarning(UserWarning):
    """Something to look at before trusting or publishing a result."""
