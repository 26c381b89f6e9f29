"""Loading Django and the libraries makes many objects and next to no garbage."""

import atexit
import gc

_USUAL = gc.get_threshold()[0]
_WHILE_LOADING = 40_000


def collect_seldom() -> None:
    gc.set_threshold(_WHILE_LOADING)


def collect_as_usual() -> None:
    """For a process that runs on, once it has loaded. What it holds by now, it holds for good."""
    gc.freeze()
    # Unless the settings chose a threshold of their own.
    if gc.get_threshold()[0] == _WHILE_LOADING:
        gc.set_threshold(_USUAL)


def skip_last_collection() -> None:
    """The system takes the memory back at once."""
    atexit.register(gc.freeze)
