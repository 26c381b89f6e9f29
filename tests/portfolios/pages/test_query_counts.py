from django.db import connection
from django.test.utils import CaptureQueriesContext

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from tests.portfolios import firms
from tests.portfolios.firms import firm
from tests.portfolios.pages.reading import address

# Three of each are the session, the user and the worker's sign of life.
PINNED = {
    "list": 9,
    "runs": 7,
    "overrides": 6,
    "try": 5,
    "detail": 9,
    "search": 10,
    "data": 13,
    "history": 9,
    "firm": 14,
    "dossier": 15,
    "as_of": 10,
}


def counted(me, book):
    one = {"firm": "F001", "rulebase": "small"}
    pages = {name: address(name) for name in ("list", "runs", "overrides", "try")}
    pages |= {n: address(n, book, **one) for n in ("detail", "data", "history", "firm", "dossier")}
    pages["search"] = address("detail", book, search="F0", decision="lend", sort="-score")
    pages["as_of"] = address("as_of", firm="F001", portfolio=book.pk)
    counts = {}
    for name, url in pages.items():
        me.client.get(url)  # The first visit reads the definitions and results into memory.
        with CaptureQueriesContext(connection) as queries:
            assert me.client.get(url).status_code == 200
        counts[name] = len(queries)
    return counts


def test_no_page_asks_more_of_the_database_as_the_portfolios_grow(
    me, analyst, book, upload, publish, override, propose
):
    override(book, "F001", "poor")
    propose(book, "F002", "poor")
    assert counted(me, book) == PINNED

    others = [publish(firms.rules().replace(slug=slug)).rule_base for slug in ("second", "third")]
    upload(book, *firms.firms(60), firm("F001", period="2023"), rule_bases=others)
    upload("Other", firm("A"), rule_bases=others)
    services.set_inputs(analyst, book, "F001", {"margin": 0.3})
    publish(firms.rules(1.2))
    jobs.drain()
    for code in ("F005", "F007", "F010"):
        override(book, code, "poor")
        propose(book, code, "fair")
    assert counted(me, book) == PINNED
