"""How xdist shares the tests out, so that no core waits and nothing slow is set up twice."""

import os

import pytest

# They begin at once, each in its own process: the first has the one site and browser, and the
# second mostly waits for leases to run out.
FIRST = ("in a browser", "faults")
# These folders follow, so that quick files fill the last gaps.
SLOW = ("accounts", "api", "lab", "portfolios", "released", "rulebases", "security", "startup")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, to work while another waits."""
    return min((os.cpu_count() or 1) + 1, 5)


def _group(item):
    if {"browser", "site"} & set(item.fixturenames):
        return FIRST[0]
    return FIRST[1] if item.path.parent.name == "faults" else item.nodeid.partition("::")[0]


def _turn(item):
    if (group := _group(item)) in FIRST:
        return FIRST.index(group)
    return len(FIRST) + set(SLOW).isdisjoint(item.nodeid.split("/"))


def arrange(items):
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_group(item)))
    items.sort(key=_turn)
