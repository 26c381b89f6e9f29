"""The `creditrules` program. Its help, its version and `score` need neither Django nor a home."""

import os
import sys
import textwrap
from difflib import get_close_matches
from importlib.metadata import version

from creditrules import command_list, garbage

_HELP = """\
usage: creditrules COMMAND [OPTIONS]

Write, check and govern the fuzzy rules that rate a bank's corporate borrowers.

commands:
{own}

more:
  creditrules COMMAND --help   A command's options
  creditrules help django      Django's commands, such as check and migrate
  creditrules --version        This program's version"""

_DJANGO_HELP = """\
Django's commands and its libraries' run in the same way: creditrules check --deploy
Every command but score also takes Django's options, such as --traceback and --settings.

These run as usual:
{allowed}

This runs with a limit:
{forwards_only}

These first record in the audit log that they were run:
{recorded}

These refuse, because they would write around the audit log:
{refused}"""


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "creditrules.settings")
    arguments = sys.argv[1:]
    # Only at the end: `rulebase export R --version 1` is a slip, and must not pass for done.
    if arguments[-1:] == ["--version"] and "--" not in arguments:
        arguments = ["version"]
    match arguments:
        case ["version"]:
            print(version("creditrules"))
        case [] | ["help" | "--help" | "-h"] | ["help", "help" | "--help" | "-h"]:
            print(_HELP.format(own=_table(command_list.OWN)))
        case ["help", "django"]:
            print(_django_help())
        case ["help", "--commands"]:
            print(*sorted(command_list.ALL), sep="\n")
        case ["help" | "--help" | "-h", name, *action]:
            _run(name, [*action, "--help"])
        case [name, *options]:
            _run(name, options)


def _run(name: str, options: list[str]) -> None:
    if name not in command_list.ALL:
        print(_no_such_command(name), file=sys.stderr)
        sys.exit(2)
    garbage.skip_last_collection()
    if name == "score":
        # Setting Django up would take longer than scoring most files.
        from creditrules.live import live_version
        from scoring.command.score import main as score

        sys.exit(score(options, live_version))
    garbage.collect_seldom()
    from django.core.management import execute_from_command_line

    execute_from_command_line(["creditrules", name, *options])


def _no_such_command(name: str) -> str:
    usable = [each for each in command_list.ALL if each not in command_list.REFUSED]
    hint = ""
    if name.startswith("-"):
        hint = " Options go after the command."
    elif close := get_close_matches(name.lower(), usable, n=1):
        hint = f" Did you mean {close[0]}?"
    return f"creditrules: there is no command {name!r}.{hint} See: creditrules --help"


def _django_help() -> str:
    return _DJANGO_HELP.format(
        allowed=textwrap.indent(textwrap.fill(", ".join(sorted(command_list.ALLOWED)), 90), "  "),
        forwards_only=_table(command_list.FORWARDS_ONLY),
        recorded=_table(command_list.RECORDED),
        refused=_table(command_list.REFUSED),
    )


def _table(lines: dict[str, str]) -> str:
    width = max(map(len, lines)) + 3
    return "\n".join(
        textwrap.fill(f"  {name:<{width}}{line}", 92, subsequent_indent=" " * (width + 2))
        for name, line in lines.items()
    )
