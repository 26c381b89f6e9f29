"""Peers that cannot share our environment: each gets its own, and runs in its own process."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

_CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "creditrules" / "peers"
ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "POLARS_MAX_THREADS",
    ),
    "1",
)


class PeerError(RuntimeError):
    """The peer could not be installed, or failed."""


@dataclass(frozen=True)
class Peer:
    name: str
    requirements: tuple[str, ...]

    def python(self) -> Path:
        """Its interpreter. The environment is made on first use, and kept for later runs."""
        folder, wanted = (
            _CACHE / self.name,
            "\n".join((sys.version, *self.requirements)),
        )
        python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        stamp = folder / "installed.txt"
        if not (python.exists() and stamp.exists() and stamp.read_text() == wanted):
            print(f"  Installing {self.name} in {folder} …", file=sys.stderr, flush=True)
            self._call(sys.executable, "-m", "venv", "--clear", folder)
            self._call(python, "-m", "pip", "install", "--quiet", *self.requirements)
            stamp.write_text(wanted)
        return python

    def run(self, script: Path, *arguments: str | Path) -> str:
        """What a script printed. It runs on one thread, and can import nothing of ours."""
        return self._call(self.python(), "-I", script, *arguments)

    def _call(self, *command: str | Path) -> str:
        done = subprocess.run(
            command,
            env=os.environ | ONE_THREAD,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            raise PeerError(f"{self.name}: {done.stderr.strip()[-1000:]}")
        return done.stdout
