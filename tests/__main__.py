"""pytest for `make test`: the libraries are loaded once, and xdist's workers are forked from that.

The forks are made before Django has settings, so each sets itself up as a new process would.
"""

import gc
import json
import os
import signal
import sys
from importlib import import_module

import pytest
from django.conf import settings
from execnet import gateway_io
from execnet.gateway_base import Popen2IO

from tests.support import processes
from tests.support.schedule import pytest_xdist_auto_num_workers

_TEST_LIBRARIES = [
    "babel.messages.pofile",
    "hypothesis.strategies",
    "networkx",
    "openpyxl",
    "playwright.sync_api",
    "schemathesis",
    "scipy.stats",
    "skfuzzy",
]


class _Fork(Popen2IO):
    """What execnet holds of a process that it started."""

    def __init__(self, pid, requests, answers, execmodel):
        super().__init__(requests, answers, execmodel)
        self.pid = pid
        # A process that started now would inherit what was set since the fork.
        self.write(json.dumps(dict(os.environ)).encode() + b"\n")

    def wait(self):
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)


def _fork(others):
    (their_input, requests), (answers, their_output) = os.pipe(), os.pipe()
    pid = os.fork()
    ours = os.fdopen(requests, "wb"), os.fdopen(answers, "rb")
    if not pid:
        os.dup2(their_input, 0)
        os.dup2(their_output, 1)
    os.close(their_input)
    os.close(their_output)
    if pid:
        return pid, *ours
    # Held open here, they would hide the controller's end from the workers.
    for pipes in (ours, *(other[1:] for other in others)):
        for pipe in pipes:
            pipe.close()
    with open(0, closefd=False) as stdin:
        environment, program = stdin.readline(), stdin.readline()
    # execnet sends its program as one line. A fork that is not needed gets none.
    if program:
        os.environ.update(json.loads(environment))
        exec(eval(program), {"__name__": "__main__", "sys": sys})
    sys.exit()


def main():
    gc.disable()
    for name in (*processes.LIBRARIES, *_TEST_LIBRARIES):
        import_module(name)
    assert not settings.configured, "A library read the settings"
    gc.freeze()
    gc.enable()

    spare = []
    for _ in range(pytest_xdist_auto_num_workers()):
        spare.append(_fork(spare))
    start_anew = gateway_io.create_io

    def create_io(spec, execmodel):
        if spare and spec.popen and not spec.python:
            return _Fork(*spare.pop(), execmodel)
        return start_anew(spec, execmodel)

    gateway_io.create_io = create_io
    return pytest.main()


if __name__ == "__main__":
    sys.exit(main())
