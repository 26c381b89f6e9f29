import math
import threading

import pytest
from django.db import connection, transaction
from django.db.transaction import TransactionManagementError
from django.utils import translation

from creditrules.audit import services
from creditrules.audit.models import Event
from creditrules.audit.verification import verify
from scoring.language import Message
from tests.audit.conftest import note


def test_awkward_text_and_numbers_keep_their_hash_through_the_database(db):
    after = {"n": [1.0, 1e22, -0.0, 0.1 + 0.2, math.inf], "text": "Ї\0\r\n😀\udcff"}
    with translation.override("uk"):
        note(text="a\0b\udcff", after=after, reason=" 😀\r\n\0")
    assert verify().is_intact
    assert Event.objects.get().after["n"] == [1.0, 1e22, 0.0, 0.30000000000000004, "Infinity"]


def test_a_write_that_is_undone_leaves_no_event_and_no_gap(db):
    note()
    with transaction.atomic():
        note()
        transaction.set_rollback(True)
    assert note().id == 2


@pytest.mark.django_db(transaction=True)
def test_an_event_outside_a_transaction_is_a_fault():
    with pytest.raises(TransactionManagementError):
        services.record(None, "run.noted", None, Message("Noted."))


@pytest.mark.django_db(transaction=True)
def test_writers_at_once_make_one_unbroken_chain():
    def write():
        for _ in range(10):
            note()
        connection.close()

    threads = [threading.Thread(target=write) for _ in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    outcome = verify()
    assert (outcome.head.id, outcome.faults) == (40, [])
