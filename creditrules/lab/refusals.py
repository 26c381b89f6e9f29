"""The lab's errors, as the refusals that pages, commands and the API know."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _
from pydantic import ValidationError

from creditrules.errors import Refusal
from scoring.definition import DefinitionError
from scoring.formats.errors import ReadError
from scoring.learning.errors import LabError


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except (LabError, DefinitionError, ReadError) as error:
        raise Refusal(str(error)) from None
    except ValidationError as error:
        faults = (
            f"{'.'.join(map(str, each['loc']))}: {each['msg'].removeprefix('Value error, ')}"
            for each in error.errors()
        )
        causes = "; ".join(fault.removeprefix(": ") for fault in faults)
        raise Refusal(_("These settings cannot be used: {causes}.").format(causes=causes)) from None
