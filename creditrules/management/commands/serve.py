import signal
import sys
import time
from argparse import ArgumentParser
from importlib import import_module
from typing import Any

import waitress
from django.conf import settings
from django.db import connection

from creditrules import garbage
from creditrules.errors import Refusal
from creditrules.management import first_start
from creditrules.management.supervisor import Supervisor
from creditrules.ui import commands

LARGEST_REQUEST = 4 * 2**30
WORKER_START_SECONDS = 10


class Command(commands.Command):
    help = "Migrate, load the built-in rule bases, and run the web server and a worker."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port", type=commands.whole, default=8000, help="0 takes any free port"
        )
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument(
            "--threads", type=commands.whole, default=8, help="requests served at once"
        )
        parser.add_argument("--no-worker", action="store_true", help="only the web server")
        parser.add_argument(
            "--no-demo",
            action="store_true",
            help="on the first start, add only an administrator and no demo portfolio",
        )
        parser.add_argument(
            "--demo-firms",
            type=commands.whole,
            default=2000,
            metavar="N",
            help="the size of the demo",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        # Before anything is shown only once, in case the port is taken.
        server = _listen(options["host"], options["port"], options["threads"])
        self._show_passwords(first_start.add_first_users(demo=not options["no_demo"]))
        if not options["no_demo"] and first_start.started_with_demo():
            from creditrules.portfolios.services import load_demo

            load_demo(options["demo_firms"])

        # A shell starts background jobs with Ctrl-C ignored.
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: sys.exit())
        supervisor = None if options["no_worker"] else Supervisor()
        try:
            if supervisor:
                supervisor.start()
            # The pages' code loads while the worker starts.
            import_module(settings.ROOT_URLCONF)
            if supervisor:
                _wait_for_worker()
            garbage.collect_as_usual()
            connection.close()
            host = f"[{options['host']}]" if ":" in options["host"] else options["host"]
            port = getattr(server, "effective_port", options["port"])
            self._say(f"creditrules is at http://{host}:{port}/ (Ctrl-C stops it)")
            server.run()
        finally:
            if supervisor:
                supervisor.stop()

    def _show_passwords(self, passwords: dict[str, str]) -> None:
        if passwords:
            rows = [f"  {name:<15} {password}" for name, password in passwords.items()]
            self._say(
                "\n".join(["Users, with passwords that are shown only now:", "", *rows, "\n"])
            )

    def _say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()


def _wait_for_worker() -> None:
    """Or the first page would say that there is none."""
    from creditrules.jobs.queries import workers_alive

    deadline = time.monotonic() + WORKER_START_SECONDS
    while not workers_alive() and time.monotonic() < deadline:
        time.sleep(0.1)


def _listen(host: str, port: int, threads: int) -> Any:
    from creditrules.wsgi import application

    proxy: dict[str, Any] = {}
    if settings.BEHIND_TLS:
        headers = {"x-forwarded-for", "x-forwarded-proto"}
        proxy = {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": headers}
    try:
        return waitress.create_server(
            application,
            host=host,
            port=port,
            threads=threads,
            ident="creditrules",
            max_request_body_size=LARGEST_REQUEST,
            **proxy,
        )
    except (OSError, OverflowError, ValueError) as error:
        raise Refusal(f"Cannot listen on {host}:{port}: {error}. Try --port.") from None
