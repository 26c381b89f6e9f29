"""The ways a draft begins, and its state."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from creditrules.accounts.models import Role
from creditrules.api.fields import (
    Input,
    Output,
    PartField,
    ReasonSerializer,
    RemarkSerializer,
    positive,
    text,
    texts,
    username,
)
from creditrules.api.operations import Call, find, operation
from creditrules.api.views.rulebases import find_rule_base, find_version
from creditrules.prepared import prepared
from creditrules.rulebases import services
from creditrules.rulebases.models import Draft, DraftEdit
from scoring.definition import METHOD_NAMES, Definition
from scoring.formats.rulebases.limits import FILE_BYTES


class DraftSerializer(Output):
    id = serializers.IntegerField()
    rulebase = serializers.CharField(source="rule_base.slug")
    state = serializers.ChoiceField(Draft.State.values)
    revision = serializers.IntegerField(help_text="Grows with each edit.")
    sha256 = serializers.CharField()
    base_version = serializers.IntegerField(source="base.number", allow_null=True)
    is_behind = serializers.BooleanField(help_text="A version was published after its base.")
    reason = serializers.CharField()
    import_notes = texts("What the file that it came from could not say.")
    authors = texts("None of them may approve it.", source="authors.all")
    created_by = username()
    created_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()
    submitted_by = username()
    submitted_at = serializers.DateTimeField(allow_null=True)


class EditSerializer(Output):
    revision = serializers.IntegerField()
    actor = serializers.CharField()
    at = serializers.DateTimeField()
    changes = texts(source="sentences")


class DraftQuery(Input):
    rulebase = text(source="rule_base__slug")
    state = serializers.ChoiceField(Draft.State.values, required=False)
    author = text(source="authors__username")


class NamingSerializer(Input):
    name = serializers.CharField(max_length=200)
    slug = text("Made from the name if it is left out.", max_length=100)


class NewRuleBaseSerializer(NamingSerializer):
    method = serializers.ChoiceField(list(METHOD_NAMES))


class ProposalSerializer(Input):
    definition = PartField(Definition)
    reason = text()


class ImportSerializer(Input):
    file = serializers.FileField(help_text="A .json, .xlsx, .fis or .fll file.")
    rulebase = text("The rule base to make a draft of. Otherwise, the one that the file names.")
    as_new = serializers.BooleanField(default=False, help_text="Make a new rule base of it.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("rulebase") and given["as_new"]:
            raise serializers.ValidationError("Give `rulebase` or `as_new`, not both.")
        return given


class SeenSerializer(Input):
    revision = positive("The draft's revision that you saw.")


class MergeSerializer(SeenSerializer):
    prefer = serializers.ChoiceField(
        ["ours", "theirs"],
        required=False,
        help_text="Where both changed a thing, keep the draft's or the version's.",
    )


def _drafts() -> QuerySet[Draft]:
    related = Draft.objects.select_related("rule_base", "base", "created_by", "submitted_by")
    return related.defer("base__content")


@prepared
def _draft(pk: int) -> QuerySet[Draft]:
    return _drafts().filter(pk=pk)


def find_draft(pk: int) -> Draft:
    # `find` words the refusal.
    return next(iter(_draft(pk)), None) or find(_drafts(), pk=pk)


@operation(query=DraftQuery, lists=DraftSerializer)
def list_drafts(call: Call) -> QuerySet[Draft]:
    """List the drafts, newest first."""
    return _drafts().filter(**call.query).prefetch_related("authors").order_by("-pk")


@operation(gives=DraftSerializer)
def read_draft(call: Call, draft: int) -> Draft:
    """Read a draft's state."""
    return find_draft(draft)


@operation(lists=EditSerializer)
def list_edits(call: Call, draft: int) -> QuerySet[DraftEdit]:
    """List a draft's edits in words, oldest first."""
    return find_draft(draft).edits.select_related("actor")


@operation(Role.METHODOLOGIST, body=NewRuleBaseSerializer, gives=DraftSerializer, status=201)
def create_rulebase(call: Call) -> Draft:
    """Start a new rule base, as a small draft that already scores."""
    return services.create_rulebase(call.actor, **call.body)


@operation(Role.METHODOLOGIST, body=NamingSerializer, gives=DraftSerializer, status=201)
def copy_version(call: Call, slug: str, number: int) -> Draft:
    """Start a new rule base, as a draft that copies a version."""
    return services.copy_rulebase(call.actor, find_version(slug, number), **call.body)


@operation(Role.METHODOLOGIST, gives=DraftSerializer, status=201)
def open_draft(call: Call, slug: str) -> Draft:
    """Open a draft of the live version."""
    return services.open_draft(call.actor, find_rule_base(slug))


@operation(Role.METHODOLOGIST, body=ProposalSerializer, gives=DraftSerializer, status=201)
def propose_draft(call: Call) -> Draft:
    """Make a draft of a whole definition.

    It is a draft of the rule base with the definition's slug, which is created if it is new.
    """
    return services.propose(call.actor, **call.body)


@operation(
    Role.METHODOLOGIST, body=ImportSerializer, multipart=True, gives=DraftSerializer, status=201
)
def import_draft(call: Call) -> Draft:
    """Make a draft of a rule-base file."""
    file, slug = call.body["file"], call.body.get("rulebase")
    into = find_rule_base(slug) if slug else None
    return services.import_file(
        call.actor, file.read(FILE_BYTES + 1), file.name, into=into, as_new=call.body["as_new"]
    )


@operation(Role.METHODOLOGIST, body=ReasonSerializer, gives=DraftSerializer, status=201)
def roll_back(call: Call, slug: str, number: int) -> Draft:
    """Propose going back to a version.

    Gives a submitted draft, which another methodologist approves as a new version.
    """
    return services.roll_back(call.actor, find_version(slug, number), **call.body)


@operation(Role.METHODOLOGIST, body=RemarkSerializer, gives=DraftSerializer, status=201)
def adopt_upstream(call: Call, slug: str) -> Draft:
    """Propose taking scores from the live versions of the upstream rule bases."""
    return services.adopt_upstream(call.actor, find_rule_base(slug), **call.body)


@operation(Role.METHODOLOGIST, gives=DraftSerializer, status=201)
def open_shipped(call: Call, slug: str) -> Draft:
    """Open this release's edition of a built-in rule base as a draft."""
    return services.open_shipped(call.actor, find_rule_base(slug))


@operation(Role.METHODOLOGIST, body=MergeSerializer, gives=DraftSerializer)
def bring_up_to_date(call: Call, draft: int) -> Draft:
    """Merge into a draft what was published after it began."""
    return services.bring_up_to_date(call.actor, find_draft(draft), **call.body)


@operation(Role.METHODOLOGIST, body=SeenSerializer, gives=DraftSerializer)
def update_pins(call: Call, draft: int) -> Draft:
    """Move a draft to the live versions of its upstream rule bases."""
    return services.update_pins(call.actor, find_draft(draft), **call.body)
