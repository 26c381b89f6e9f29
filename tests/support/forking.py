"""A server that forks processes on request, on a socket in a folder that only its owner may enter.

The standard library's cannot be shared between xdist's workers, or be forked from another.
"""

import gc
import multiprocessing
import os
import select
import signal
import socket
import sys
import time
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Client, Connection
from multiprocessing.reduction import recv_handle, send_handle


def serve(address, load):
    """Forks from this process as `load` leaves it, until its input ends."""
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(f"{address}.new")
    listener.listen()
    os.rename(f"{address}.new", address)
    load()
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while 0 not in select.select([0, listener], [], [])[0]:
        with Connection(listener.accept()[0].detach()) as client:
            if not os.fork():
                try:
                    listener.close()
                    _keep(client)
                finally:
                    os._exit(0)


def _keep(client):
    """Only a parent learns how a process ended, so each has one of its own."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    given = (recv_handle(client), *client.recv())
    process = multiprocessing.get_context("fork").Process(target=_run, args=given)
    process.start()
    client.send(process.pid)
    client.send(os.waitstatus_to_exitcode(os.waitpid(process.pid, 0)[1]))


def _run(pipe, module, arguments, environment, log, output, cwd):
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(pipe, 0)
    sys.stdin = os.fdopen(0)
    for descriptor, path in ((1, output), (2, log)):
        with path.open("a") as file:
            os.dup2(file.fileno(), descriptor)
    os.chdir(cwd)
    import_module(module).main(*arguments)


class Process:
    """Runs a module's `main`. Its input ends at `end_input`, or when the tests die."""

    def __init__(self, address, module, arguments, environment, log, output=None, cwd="."):
        end = time.monotonic() + 120
        while not os.path.exists(address):
            assert time.monotonic() < end, "The fork server did not start"
            time.sleep(0.02)
        self._keeper, self._status = Client(address), None
        theirs, self._input = multiprocessing.Pipe(duplex=False)
        with theirs:
            send_handle(self._keeper, theirs.fileno(), None)
            cwd = os.path.abspath(cwd)
            self._keeper.send((module, arguments, environment, log, output or log, cwd))
            self.pid = self._keeper.recv()

    def poll(self):
        return self.wait(0)

    def wait(self, timeout=None):
        if self._status is None and self._keeper.poll(timeout):
            self._status = self._keeper.recv()
        return self._status

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    def end_input(self):
        self._input.close()
