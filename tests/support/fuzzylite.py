"""Debian's fuzzylite program, as a peer."""

import shutil
import subprocess

import numpy as np

from tests.support.machine import need


def fuzzylite_scores(folder, data, extension, columns):
    """What fuzzylite makes of a .fll or .fis file. `columns` are in the order of its inputs."""
    program = need(shutil.which("fuzzylite"), "the fuzzylite program")
    system, inputs, results = (
        folder / name for name in (f"system.{extension}", "in.fld", "out.fld")
    )
    system.write_bytes(data)
    results.unlink(missing_ok=True)
    np.savetxt(inputs, np.column_stack(list(columns.values())), fmt="%.17g")
    command = [program, "-i", system, "-if", extension, "-o", results, "-of", "fld", "-d", inputs]
    options = ["-decimals", "12", "-dheader", "false", "-dinputs", "false"]
    done = subprocess.run([*command, *options], capture_output=True, timeout=60, check=False)
    said = (done.stdout + done.stderr).decode(errors="replace")
    assert results.exists(), said
    assert "error" not in said.lower(), said
    return np.loadtxt(results, ndmin=1)
