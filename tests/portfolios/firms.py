"""A small rule base and firms whose grades can be worked out by eye."""

from django.db import connection

from creditrules.audit.models import Event
from creditrules.portfolios import queries
from creditrules.portfolios.models import Assignment
from creditrules.rulebases import services as governance
from scoring.table import table_from_records
from tests.support.drafts import small_matrix, with_boundary


def rules(boundary=1):
    """Good with liquidity from `boundary` and a margin from 0.1, fair with one, else poor."""
    return with_boundary(small_matrix(), "liquidity", 0, boundary).replace(test_firms=())


def grade_of(firm, boundary=1):
    return ("poor", "fair", "good")[(firm["liquidity"] >= boundary) + (firm["margin"] >= 0.1)]


def firm(code, liquidity=2.0, margin=0.2, period="2024", **more):
    return {"firm_id": code, "period": period, "liquidity": liquidity, "margin": margin, **more}


def firms(count=24):
    """Liquidity goes round 0.5, 1.25, 2 and 2.75; every third firm has no margin."""
    return [
        firm(f"F{n:03}", 0.5 + n % 4 * 0.75, 0.2 if n % 3 else 0.0, exposure=100.0 + n)
        for n in range(count)
    ]


def table(*records):
    return table_from_records(records)


def submit(author, definition):
    draft = governance.propose(author, definition)
    return governance.submit(author, draft, draft.revision, "Annual review")


def publish(author, reviewer, definition):
    draft = submit(author, definition)
    return governance.approve(reviewer, draft, draft.revision)


def current(portfolio, slug="small"):
    return Assignment.objects.get(portfolio=portfolio, rule_base__slug=slug).current


def rows(run, sort="firm_id", **filters):
    return queries.results_page(run, queries.ResultFilter(**filters), sort, size=10**6).rows


def grades(run):
    """As a list, so that a firm with two results shows."""
    return [(row.firm_id, row.grade) for row in rows(run)]


def expected(records, boundary=1):
    return sorted((each["firm_id"], grade_of(each, boundary)) for each in records)


def actions(prefix):
    own = Event.objects.filter(action__startswith=prefix).order_by("id")
    return list(own.values_list("action", flat=True))


def tamper(rows, /, **fields):
    """Change rows as the database's owner could, past its triggers."""
    name = rows.model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            cursor.execute(f"DROP TRIGGER IF EXISTS append_only ON {name}")
        else:
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}_update")
    assert rows.update(**fields)
