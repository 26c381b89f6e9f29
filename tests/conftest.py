import gc
import shutil

import pytest
from django.db import connection
from django.test import Client
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from creditrules.accounts.models import Role, User
from tests.support.browser import browser, new_page, page, spare_pages  # noqa: F401
from tests.support.machine import shared  # noqa: F401
from tests.support.processes import fork_server
from tests.support.replay import replayed
from tests.support.schedule import arrange, pytest_xdist_auto_num_workers  # noqa: F401
from tests.support.site import migrated_database, migrated_home, site  # noqa: F401

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")

gc.set_threshold(50_000)

PASSWORD = "a password for tests"

# pytest-django gives every test these fixtures, each of use only with this marker or fixture.
ONLY_WITH = {
    "_django_db_marker": "django_db",
    "_django_isolate_apps": "django_isolate_apps",
    "_django_set_urlconf": "urls",
    "_live_server_helper": "live_server",
    "_template_string_if_invalid_marker": "ignore_template_errors",
}


def _drop_idle_fixtures(item):
    used = {*item.fixturenames, *(marker.name for marker in item.iter_markers())}
    idle = {name for name, reason in ONLY_WITH.items() if reason not in used}
    item.fixturenames = [name for name in item.fixturenames if name not in idle]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """`-m database` picks the tests that follow DATABASE_URL and CELERY_BROKER_URL."""
    for item in items:
        asks = {"db", "transactional_db"} & set(item.fixturenames)
        if asks or item.get_closest_marker("django_db") or item.path.parent.name == "faults":
            item.add_marker("database")
        _drop_idle_fixtures(item)
    if getattr(config.option, "loadgroup", False):
        arrange(items)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Before xdist's workers start, so that they all use this one."""
    fork_server()


def pytest_collection_finish():
    """What is imported by now stays to the end, so the garbage collector need not go through it."""
    gc.freeze()


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish():
    """One pass finds what was left unclosed. pytest and Python would make several more."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb, django_db_modify_db_settings, request):
    """On SQLite, each of xdist's workers starts from a copy of the one migrated database."""
    if connection.vendor != "sqlite" or not hasattr(request.config, "workerinput"):
        return django_db_keepdb
    own = connection.settings_dict["TEST"]["NAME"]
    shutil.copy(request.getfixturevalue("migrated_database"), own)
    return True


@pytest.fixture(autouse=True)
def _english():
    yield
    translation.deactivate()


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_triggers():
    """Django empties the tables after a transactional test, which append-only tables refuse."""
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def flush_all(self, statements):
        with self.connection.cursor() as cursor:
            if self.connection.vendor == "postgresql":
                cursor.execute(
                    "SELECT tgname || ' ON ' || tgrelid::regclass, pg_get_triggerdef(oid) "
                    "FROM pg_trigger WHERE NOT tgisinternal"
                )
            else:
                cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            triggers = cursor.fetchall()
        drop = [f"DROP TRIGGER {name}" for name, _ in triggers]
        flush(self, [*drop, *statements, *(create for _, create in triggers)])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", flush_all)
        yield


def _stock_user(name, role):
    @pytest.fixture(name=name)
    def fixture(db):
        user = User(username=name, role=role)
        user.set_password(PASSWORD)
        user.save()
        return user

    return fixture


methodologist = _stock_user("methodologist", Role.METHODOLOGIST)
reviewer = _stock_user("reviewer", Role.METHODOLOGIST)
analyst = _stock_user("analyst", Role.ANALYST)
auditor = _stock_user("auditor", Role.AUDITOR)
administrator = _stock_user("administrator", Role.ADMINISTRATOR)


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in


@pytest.fixture
@replayed
def builtins(db):
    from creditrules.rulebases.services import load_builtins

    return load_builtins()
