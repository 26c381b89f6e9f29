"""The process that the fault tests' workers are forked from: it has loaded what each would load."""

from importlib import import_module

import django

from tests.support import forking


def _load():
    django.setup()
    from creditrules import hooks

    for name in ("creditrules.jobs.tasks", "creditrules.management.commands.worker"):
        import_module(name)
    for function in hooks.worker_preloads:
        function.load()


def main(address):
    forking.serve(address, _load)
