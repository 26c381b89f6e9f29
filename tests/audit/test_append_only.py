"""The database itself refuses, whatever program asks. CI runs these on both databases."""

import pytest
from django.db import IntegrityError, connection, transaction

from creditrules.audit.models import Event
from creditrules.audit.operations import guarded_tables
from creditrules.rulebases.models import Version

STATEMENTS = {
    "update": "UPDATE {table} SET reason = 'changed'",
    "delete one": "DELETE FROM {table} WHERE id = (SELECT max(id) FROM {table})",
    "truncate": {"sqlite": "DELETE FROM {table}", "postgresql": "TRUNCATE {table} CASCADE"},
    "replace": {
        "sqlite": "INSERT OR REPLACE INTO {table} SELECT * FROM {table}",
        "postgresql": "INSERT INTO {table} SELECT * FROM {table} "
        "ON CONFLICT (id) DO UPDATE SET reason = 'changed'",
    },
}


@pytest.mark.parametrize("model", [Event, Version])
def test_events_and_versions_refuse_every_change(version, model):
    connection.check_constraints()
    rows, table = list(model.objects.values()), model._meta.db_table
    for each in STATEMENTS.values():
        statement = each if isinstance(each, str) else each[connection.vendor]
        refused = pytest.raises(IntegrityError, match=f"{table} is append-only")
        with refused, transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement.format(table=table))
    assert list(model.objects.values()) == rows


def test_no_migration_has_dropped_a_guard(db):
    tables = guarded_tables()
    assert {"audit_event", "rulebases_version", "portfolios_upload"} <= tables.keys()
    assert all(tables.values())
