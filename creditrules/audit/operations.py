"""Migration steps that make tables, and make the database refuse to change their rows."""

from importlib import import_module

from django.apps import apps
from django.db import connection, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState

_VERBS = ("update", "delete", "insert")
_REFUSE = """
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING
        ERRCODE = 'integrity_constraint_violation', MESSAGE = TG_TABLE_NAME || ' is append-only';
END $$
"""


class AppendOnly(Operation):
    """SQLite drops triggers when it rebuilds a table: repeat this after altering the model."""

    def __init__(self, model: str) -> None:
        self.model = model

    def describe(self) -> str:
        return f"Make {self.model} append-only"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        pass

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        self.database_backwards(app_label, schema_editor, from_state, to_state)
        table = to_state.apps.get_model(app_label, self.model)._meta.db_table
        if schema_editor.connection.vendor == "postgresql":
            schema_editor.execute(_REFUSE)
            schema_editor.execute(
                f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
                "EXECUTE FUNCTION refuse_change()"
            )
            return
        refuse = f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        # INSERT OR REPLACE deletes a row without firing the delete trigger.
        replaces = f"WHEN EXISTS (SELECT 1 FROM {table} WHERE id = NEW.id)"
        for verb, when in (("update", ""), ("delete", ""), ("insert", replaces)):
            schema_editor.execute(
                f"CREATE TRIGGER {table}_{verb} BEFORE {verb} ON {table} {when} {refuse}"
            )

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        table = to_state.apps.get_model(app_label, self.model)._meta.db_table
        if schema_editor.connection.vendor == "postgresql":
            schema_editor.execute(f"DROP TRIGGER IF EXISTS append_only ON {table}")
            return
        for verb in _VERBS:
            schema_editor.execute(f"DROP TRIGGER IF EXISTS {table}_{verb}")


class CreateTables(Operation):
    """Make an app's first tables as `steps` leave them. Django rebuilds its models after each."""

    def __init__(self, steps: list[Operation]) -> None:
        self.steps = steps

    def describe(self) -> str:
        return "Create the tables"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        # While a state has no models built, a step builds none.
        vars(state).pop("apps", None)
        for step in self.steps:
            step.state_forwards(app_label, state)

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in _models(app_label, to_state):
            schema_editor.create_model(model)

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in reversed(_models(app_label, from_state)):
            schema_editor.delete_model(model)


def _models(app_label: str, state: ProjectState) -> list[type[models.Model]]:
    return [state.apps.get_model(app, name) for app, name in state.models if app == app_label]


def at_once(replaced: list[tuple[str, str]]) -> list[Operation]:
    """The steps of an app's first migrations, squashed. None of them may move data."""
    steps = [
        step
        for app, name in replaced
        for step in import_module(f"creditrules.{app}.migrations.{name}").Migration.operations
    ]
    guards = [step for step in steps if isinstance(step, AppendOnly)]
    return [CreateTables([step for step in steps if step not in guards]), *guards]


def guarded_tables() -> dict[str, bool]:
    """The tables that migrations made append-only, and whether each still has its triggers."""
    tables = {
        apps.get_model(app, step.model)._meta.db_table
        for (app, _name), migration in MigrationLoader(None).disk_migrations.items()
        for step in migration.operations
        if isinstance(step, AppendOnly)
    }
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT tgrelid::regclass::text FROM pg_trigger "
                "WHERE tgname = 'append_only' AND tgenabled IN ('O', 'A')"
            )
            guarded = {table for (table,) in cursor.fetchall()}
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
            names = {name for (name,) in cursor.fetchall()}
            guarded = {t for t in tables if all(f"{t}_{verb}" in names for verb in _VERBS)}
    return {table: table in guarded for table in sorted(tables)}
