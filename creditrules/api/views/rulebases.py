"""Rule bases and their immutable versions."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from creditrules.api.fields import Input, Output, text, username
from creditrules.api.operations import Call, find, operation
from creditrules.errors import Conflict
from creditrules.rulebases.models import RuleBase, Version
from creditrules.rulebases.queries import shipped_update, upstream
from scoring.definition import METHOD_NAMES


class VersionSerializer(Output):
    rulebase = serializers.CharField(source="rule_base.slug")
    number = serializers.IntegerField()
    is_live = serializers.SerializerMethodField()
    sha256 = serializers.CharField(help_text="Of the definition's canonical JSON.")
    approval = serializers.ChoiceField(Version.Approval.values)
    author = username()
    reviewer = username()
    reason = serializers.CharField()
    comment = serializers.CharField()
    draft = serializers.IntegerField(source="draft_id", allow_null=True)
    restores = serializers.IntegerField(
        source="restores.number", allow_null=True, help_text="The version that it goes back to."
    )
    published_at = serializers.DateTimeField()

    def get_is_live(self, version: Version) -> bool:
        return version.rule_base.live_id == version.pk


class UpstreamSerializer(Output):
    rulebase = serializers.CharField(source="pin.definition.slug")
    version = serializers.IntegerField(source="pin.version")
    is_stale = serializers.BooleanField(help_text="It has a newer version, which may be adopted.")


class RuleBaseSerializer(Output):
    slug = serializers.CharField()
    name = serializers.CharField()
    method = serializers.ChoiceField(list(METHOD_NAMES))
    component = serializers.BooleanField(help_text="A step of another rule base.")
    builtin = serializers.BooleanField()
    live_version = serializers.IntegerField(source="live.number", allow_null=True)
    sha256 = serializers.CharField(source="live.sha256", allow_null=True)
    created_at = serializers.DateTimeField()


class RuleBaseInFullSerializer(RuleBaseSerializer):
    description = serializers.CharField(source="live.definition.description", allow_null=True)
    upstream = UpstreamSerializer(many=True, source="links")
    has_shipped_update = serializers.BooleanField(
        help_text="This release has another edition of it, which `shipped/` opens as a draft."
    )


class RuleBaseQuery(Input):
    search = text("In the name.", source="name__icontains")
    method = serializers.ChoiceField(list(METHOD_NAMES), required=False)
    builtin = serializers.BooleanField(required=False)
    component = serializers.BooleanField(required=False)


def _rule_bases() -> QuerySet[RuleBase]:
    return RuleBase.objects.select_related("live").defer("live__content")


def _versions(rule_base: RuleBase) -> QuerySet[Version]:
    related = rule_base.versions.select_related("author", "reviewer", "restores")
    return related.defer("restores__content")


def find_rule_base(slug: str) -> RuleBase:
    return find(_rule_bases(), slug=slug)


def find_version(slug: str, number: int | None = None) -> Version:
    """The live one if there is no number. It is looked up each time, and so is never stale."""
    rule_base = find_rule_base(slug)
    if number is not None:
        return find(_versions(rule_base), number=number)
    if rule_base.live is None:
        raise Conflict(f"“{slug}” has no published version yet.")
    rule_base.live.rule_base = rule_base
    return rule_base.live


@operation(query=RuleBaseQuery, lists=RuleBaseSerializer)
def list_rulebases(call: Call) -> QuerySet[RuleBase]:
    """List the rule bases."""
    return _rule_bases().filter(**call.query).order_by("slug")


@operation(gives=RuleBaseInFullSerializer)
def read_rulebase(call: Call, slug: str) -> dict[str, Any]:
    """Read a rule base."""
    rule_base = find_rule_base(slug)
    live = rule_base.live
    return vars(rule_base) | {
        "live": live,
        "links": upstream.pin_statuses(live.definition) if live else [],
        "has_shipped_update": shipped_update(rule_base) is not None,
    }


@operation(lists=VersionSerializer)
def list_versions(call: Call, slug: str) -> QuerySet[Version]:
    """List a rule base's versions, newest first."""
    return _versions(find_rule_base(slug))


@operation(gives=VersionSerializer)
def read_version(call: Call, slug: str, number: int) -> Version:
    """Read who published a version, when and why."""
    return find_version(slug, number)
