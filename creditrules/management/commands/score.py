from argparse import ArgumentParser
from typing import Any

from creditrules.live import live_version
from creditrules.ui import commands
from scoring.formats import command


class Command(commands.Command):
    help = command.HELP

    def add_arguments(self, parser: ArgumentParser) -> None:
        command.add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if status := command.run(options, live_version):
            raise SystemExit(status)
