"""The engine beside pyfuzzylite, scikit-fuzzy and the fuzzylite program, on one thread.

Times are CPU seconds a firm. Ours is the whole of `evaluate`, with its checks of the inputs.
"""

import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import scoring
from benchmarks import report
from benchmarks.peers import Peer
from scoring.arrays import Floats
from scoring.skfuzzy.description import describe
from scoring.skfuzzy.runtime import Model

PYFUZZYLITE = Peer("pyfuzzylite", ("pyfuzzylite==8.0.6",))
SCRIPT = Path(__file__).with_name("pyfuzzylite_peer.py")
# The file, the least ratio to pyfuzzylite, and how many rows the peers score.
SYSTEMS = (("bench-21.fll", 20, 50_000), ("bench-500.fll", 100, 10_000))
FINE_SAMPLES = 10_000


def main() -> None:
    for name, target, peer_rows in SYSTEMS:
        path = report.SHARED / "formats" / "fuzzy" / name
        if not path.exists():
            report.skipped(name, f"{path} is absent")
            continue
        with tempfile.TemporaryDirectory() as folder:
            Race(path, Path(folder), report.rows(peer_rows)).run(target)


class Race:
    def __init__(self, path: Path, folder: Path, peer_rows: int) -> None:
        self.path, self.folder, self.system = path, folder, scoring.load(path)
        keys, count = [v.key for v in self.system.definition.criteria], report.rows(1_000_000)
        values = np.random.default_rng(0).random((len(keys), count))
        self.columns, self.rows = dict(zip(keys, values, strict=True)), values.T[:peer_rows]
        self.scores = self.system.evaluate(self.columns).score
        seconds = report.best_of(lambda: self.system.evaluate(self.columns), 3, time.process_time)
        self.ours = seconds / count

    def run(self, target: int) -> None:
        report.heading(f"{self.path.name}: {len(self.system.definition.rules)} rules")
        report.figure("Ours", 1 / self.ours, "firms/s")
        seconds, scores = self._pyfuzzylite(self.rows)
        report.ratio("Against pyfuzzylite on arrays", self.ours, seconds, at_least=target)
        # The files ask for a centroid of 100 samples. Ours is exact, so more samples come closer.
        self._agreement("as the file stands", scores)
        _, scores = self._pyfuzzylite(self.rows[:50], str(FINE_SAMPLES))
        self._agreement(f"at {FINE_SAMPLES:,} samples", scores, at_most=0.001)
        seconds, scores = self._scikit_fuzzy(len(self.rows) // 5)
        report.ratio("Against scikit-fuzzy, 101 samples", self.ours, seconds)
        self._agreement("at 101 samples", scores)
        if program := shutil.which("fuzzylite"):
            seconds, scores = self._fuzzylite(program)
            report.ratio("Against the fuzzylite program, text in and out", self.ours, seconds)
            self._agreement("as the file stands", scores)
        else:
            report.skipped("The fuzzylite program", "it is not installed")

    def _agreement(self, how: str, scores: Floats, at_most: float | None = None) -> None:
        output = self.system.definition.output
        gap = np.abs(scores - self.scores[: len(scores)]).max() / (output.high - output.low)
        report.figure(f"  largest difference {how}", 100 * gap, "% range", at_most=at_most)

    def _pyfuzzylite(self, rows: Floats, *samples: str) -> tuple[float, Floats]:
        inputs, outputs = self.folder / "inputs.npy", self.folder / "outputs.npy"
        np.save(inputs, rows)
        seconds = float(PYFUZZYLITE.run(SCRIPT, self.path, inputs, outputs, *samples))
        return seconds / len(rows), np.load(outputs)

    def _scikit_fuzzy(self, count: int) -> tuple[float, Floats]:
        model = Model(describe(self.system.definition), points=101)
        start = time.process_time()
        scores = model.evaluate({key: values[:count] for key, values in self.columns.items()}).score
        return (time.process_time() - start) / count, scores

    def _fuzzylite(self, program: str) -> tuple[float, Floats]:
        inputs, outputs = self.folder / "inputs.fld", self.folder / "outputs.fld"
        np.savetxt(inputs, self.rows, fmt="%.9f")
        command = [program, "-i", str(self.path), "-if", "fll", "-o", str(outputs), "-of", "fld"]
        options = ["-d", str(inputs), "-decimals", "9", "-dheader", "false", "-dinputs", "false"]
        start = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run([*command, *options], check=True, capture_output=True)
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - start
        return seconds / len(self.rows), np.loadtxt(outputs)
