"""Why a file was not read."""

from collections.abc import Sequence
from typing import NamedTuple

from scoring.language import Message, Parameter, Sentence

DAMAGED = Sentence("file.damaged", "The file is damaged or was cut short.")
EMPTY = Sentence("file.empty", "The file is empty.")


class ReadError(ValueError):
    """A file that cannot be read, with the cause."""

    def __init__(self, template: Sentence, /, **parameters: Parameter) -> None:
        super().__init__(template)
        self.message = Message(template, **parameters)
        self.signature = ""
        """Tells files of this kind from others, if reading came that far."""

    def __str__(self) -> str:
        return str(self.message)


class Choice(NamedTuple):
    """One answer to a question about a file."""

    value: str
    label: Message | str


class Question(ReadError):
    """A file that can be read in several ways. `option`, set to one of `choices`, settles it.

    A firm or a period may also be typed, so such a question may have no choices.
    """

    def __init__(
        self, option: str, choices: Sequence[Choice], template: Sentence, /, **parameters: Parameter
    ) -> None:
        super().__init__(template, **parameters)
        self.option = option
        self.choices = tuple(choices)


def excerpt(text: str, length: int = 60) -> str:
    """A user's text, cut to fit one line of a message."""
    line = " ".join(text[: length * 4].split())
    return line if len(line) <= length else line[: length - 1] + "…"
