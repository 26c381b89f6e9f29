"""A prepared query gives what the ORM gives."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta, timezone

import pytest
from django.db import connection

from creditrules.accounts.models import Token, User
from creditrules.prepared import LONGEST_LIST, prepared


def test_each_call_reads_afresh_with_its_own_values(analyst):
    built = []

    @prepared
    def tokens(name, users):
        built.append(name)
        return Token.objects.filter(user__pk__in=users, name=name).select_related("user")

    assert tokens("50%'", [0]) == []
    token = Token.objects.create(user=analyst, name="50%'", sha256="a")
    (found,) = tokens("50%'", [analyst.pk])
    assert (found, found.user, found.created_at) == (token, analyst, token.created_at)
    assert tokens("50%'", [0]) == tokens("other", [analyst.pk]) == []
    assert len(built) == 1


def test_lists_of_any_length_and_keys_of_any_size(analyst):
    users = prepared(lambda keys: User.objects.filter(pk__in=keys))
    for length in range(LONGEST_LIST + 2):
        assert users([0] * length) == []
        assert users([0] * length + [analyst.pk]) == [analyst]
    assert prepared(lambda pk: User.objects.filter(pk=pk))(10**30) == []


@pytest.mark.parametrize("hours", [-5, 5])
def test_times_are_compared_whatever_their_zone(analyst, hours):
    since = prepared(lambda moment: User.objects.filter(pk=analyst.pk, created_at__gte=moment))
    moment = analyst.created_at.astimezone(timezone(timedelta(hours=hours)))
    assert since(moment) == [analyst]
    assert since(moment + timedelta(microseconds=1)) == []


def test_another_thread_uses_its_own_connection(db):
    tokens = prepared(lambda pk: Token.objects.filter(pk=pk))
    tokens(0)

    def elsewhere():
        try:
            return tokens(0)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(elsewhere).result() == []
