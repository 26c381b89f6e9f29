"""On a PostgreSQL server of their own, whatever the other tests run on."""

import pytest
from django.core.management import call_command
from django.db import connection, connections
from django.db.backends.postgresql.base import DatabaseWrapper

from tests.faults.cluster import Cluster
from tests.support.workers import until


def connect(cluster, name):
    own = {
        "NAME": name,
        "USER": "tests",
        "PASSWORD": "",
        "HOST": str(cluster.folder),
    }
    own |= {"PORT": 5432, "ENGINE": "django.db.backends.postgresql", "OPTIONS": {}}
    return DatabaseWrapper(connection.settings_dict | own)


@pytest.fixture(scope="module")
def cluster(django_db_blocker):
    cluster, usual = Cluster(), connections["default"]
    try:
        with django_db_blocker.unblock():
            connections["default"] = connect(cluster, "template1")
            call_command("migrate", verbosity=0, skip_checks=True)
            connection.close()
            yield cluster
    finally:
        connections["default"] = usual
        cluster.remove()


@pytest.fixture
def database(cluster):
    admin = connect(cluster, "postgres")
    with admin.cursor() as cursor:
        cursor.execute("DROP DATABASE IF EXISTS bank WITH (FORCE)")
        cursor.execute("CREATE DATABASE bank")
    admin.close()
    connections["default"] = connect(cluster, "bank")
    yield
    connection.close()


def test_a_database_that_crashes_mid_run_and_comes_back_loses_nothing(bank, workers, cluster):
    (worker,) = workers.start()
    workers.hold()
    run = bank.publish(1.5)
    workers.held()
    connection.close()
    cluster.crash()
    workers.release()
    until(lambda: "The database does not answer" in workers.log.read_text(), "the worker notices")
    cluster.start()
    bank.assert_graded_by(2, 1.5)
    assert worker.poll() is None
    assert [chunk.attempt for chunk in run.chunks.order_by("index")] == [1, 2, 1, 1]


def test_a_worker_frozen_as_it_commits_does_not_hold_the_database(bank, workers):
    workers.start(2)
    workers.hold("committing")
    bank.publish(1.5)
    frozen = workers.held()
    workers.freeze(frozen)
    bank.assert_graded_by(2, 1.5)
    workers.release()
    workers.thaw(frozen)
    until(lambda: "Attempt 1 at Chunk 1" in workers.log.read_text(), "it finds itself cut off")
    bank.publish(2.5)
    bank.assert_graded_by(3, 2.5)
