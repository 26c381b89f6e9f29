import pytest
from django.db import DatabaseError, connection, transaction

from creditrules.errors import Refusal
from creditrules.rulebases import services
from creditrules.rulebases.models import Version
from creditrules.rulebases.queries import live_version

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "statement", ["UPDATE rulebases_version SET reason = 'x'", "DELETE FROM rulebases_version"]
)
def test_the_database_refuses_to_change_a_version(first, statement):
    with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
    assert Version.objects.get().reason == "Annual review"


def test_the_database_refuses_a_reviewed_version_whose_reviewer_is_its_author(first, reviewer):
    with pytest.raises(DatabaseError), transaction.atomic():
        first.rule_base.versions.create(
            number=2, approval="reviewed", author=reviewer, reviewer=reviewer
        )


def test_a_version_that_does_not_match_its_hash_is_never_used(first):
    forged = first.rule_base.versions.create(
        number=2, approval="builtin", content=first.content, sha256="0" * 64
    )
    with pytest.raises(Refusal, match="does not match its SHA-256"):
        _ = forged.system


def test_the_live_system_is_compiled_once_and_replaced_by_a_publication(
    submitted, reviewer, django_assert_num_queries
):
    firm = {"liquidity": [1.2], "margin": [0.5]}
    system = live_version("small").system
    with django_assert_num_queries(1):
        assert live_version("small").system is system
    assert list(system.evaluate(firm).grade) == ["good"]
    services.approve(reviewer, submitted, submitted.revision)
    assert list(live_version("small").system.evaluate(firm).grade) == ["fair"]


def test_an_unknown_slug_is_answered_with_the_known_ones(first):
    with pytest.raises(Refusal, match=r"“smal”\. These are: small"):
        live_version("smal")
