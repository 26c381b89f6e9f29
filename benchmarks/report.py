"""Timing, and one way to print a figure against its target."""

import os
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("CREDITRULES_SHARED", ROOT.parent / "shared"))
"""Real firms and fuzzy systems that belong to others, and so are not in the repository."""
MISSED_FILE = "BENCHMARKS_MISSED_FILE"
QUICK = "BENCHMARKS_QUICK"


def rows(full: int) -> int:
    """How many rows to measure on: a tenth in a trial run."""
    return full // 10 if os.environ.get(QUICK) else full


def best_of(
    work: Callable[[], object],
    times: int = 3,
    clock: Callable[[], float] = time.perf_counter,
) -> float:
    """The seconds that the quickest of several runs took."""

    def once() -> float:
        start = clock()
        work()
        return clock() - start

    return min(once() for _ in range(times))


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def figure(
    name: str,
    value: float,
    unit: str = "",
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> None:
    """One line. With a target, it says whether that is met, and the run's summary counts it."""
    line = f"{name:<58} {_number(value):>10} {unit:<8}"
    if at_least is not None:
        line += f" target ≥ {at_least:g}"
    if at_most is not None:
        line += f" target ≤ {at_most:g}"
    if at_least is not None or at_most is not None:
        met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
        if not met and (path := os.environ.get(MISSED_FILE)):
            with Path(path).open("a", encoding="utf-8") as file:
                print(" ".join(line.split()), file=file)
        line += "  met" if met else "  MISSED"
    print(f"  {line.rstrip()}", flush=True)


def ratio(name: str, ours: float, peer: float, *, at_least: float | None = None) -> None:
    """How many times quicker we are, from the seconds that each took for the same work."""
    figure(name, peer / ours, "×", at_least=at_least)


def skipped(name: str, reason: str) -> None:
    print(f"  {name}: not measured: {reason}", flush=True)


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
