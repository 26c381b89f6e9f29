"""Runs each benchmark in a process of its own, and sums up the targets."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import report

NAMES = ("engine", "score", "portfolio", "api", "learning")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="name", help=f"any of {', '.join(NAMES)}")
    parser.add_argument("--quick", action="store_true", help="a tenth of the rows, as a trial")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")

    broken = []
    with tempfile.TemporaryDirectory() as folder:
        missed = Path(folder) / "missed"
        missed.touch()
        environment = os.environ | {report.MISSED_FILE: str(missed)}
        if arguments.quick:
            environment[report.QUICK] = "1"
        for name in arguments.names or NAMES:
            print(f"\n== {name} ==", flush=True)
            command = [
                sys.executable,
                "-c",
                f"from benchmarks.{name} import main; main()",
            ]
            if subprocess.run(command, env=environment, cwd=report.ROOT, check=False).returncode:
                broken.append(name)
        misses = missed.read_text(encoding="utf-8").splitlines()
    print()
    for line in (
        *(f"FAILED TO RUN: {name}" for name in broken),
        *(f"MISSED: {m}" for m in misses),
    ):
        print(line)
    if not broken and not misses:
        print("Every target that was measured is met.")
    return int(bool(broken or misses))


if __name__ == "__main__":
    sys.exit(main())
