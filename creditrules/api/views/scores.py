"""Scoring firms that are sent in the request. Nothing is stored."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import polars as pl
from drf_spectacular.utils import OpenApiExample, extend_schema_field, extend_schema_serializer
from rest_framework import serializers

from creditrules.api.components import reference
from creditrules.api.fields import (
    Input,
    Number,
    Output,
    Values,
    code,
    period_field,
    positive,
    texts,
)
from creditrules.api.operations import Call, operation
from creditrules.api.views.drafts import find_draft
from creditrules.api.views.rulebases import find_version
from creditrules.errors import Refusal
from creditrules.rulebases.models import Draft, Version
from scoring import numbers
from scoring.explanation import Explanation, explain_result
from scoring.formats.tables.header_meanings import Vocabulary
from scoring.inputs.facts import conduct_columns
from scoring.inputs.units import ColumnUnits
from scoring.names import column_key, label_key
from scoring.system import System
from scoring.table import FIRM_ID, PERIOD, PERIOD_END, table_from_records

MOST_FIRMS = 10_000
MOST_EXPLAINED = 200
MOST_PERIODS = 50
MOST_NAMES = 1000

Firm = dict[str, Any]

_EXAMPLE = {
    "firm_id": "007",
    "period": "2024",
    "values": {
        "total_assets": 1000, "current_assets": 500, "current_liabilities": 200, "ebit": 150,
        "retained_earnings": 400, "market_value": 800, "total_liabilities": 400, "net_sales": 1500,
    },
}  # fmt: skip


@extend_schema_field(reference(Explanation))
class ExplanationField(serializers.Field[Any, Any, Any, Any]):
    def to_representation(self, value: Explanation) -> dict[str, Any]:
        return value.as_json()


class EarlierPeriodSerializer(Input):
    period = period_field(required=True, allow_blank=False)
    values = Values()


class FirmSerializer(Input):
    firm_id = code("Needed where a firm has several periods in a batch.", max_length=500)
    period = period_field()
    values = Values()


class DraftFirmSerializer(FirmSerializer):
    earlier = EarlierPeriodSerializer(
        many=True, required=False, help_text="For averages, growth and changes."
    )
    explain = serializers.BooleanField(default=False)


class DraftBatchSerializer(Input):
    firms = serializers.ListField(child=FirmSerializer(), min_length=1, max_length=MOST_FIRMS)
    explain = serializers.BooleanField(
        default=False, help_text=f"For up to {MOST_EXPLAINED} firms, and without `lifts`."
    )


@extend_schema_serializer(examples=[OpenApiExample("For altman-z", _EXAMPLE)])
class OneFirmSerializer(DraftFirmSerializer):
    version = positive("Otherwise, the live one.", required=False)


@extend_schema_serializer(examples=[OpenApiExample("For altman-z", {"firms": [_EXAMPLE]})])
class BatchSerializer(DraftBatchSerializer):
    version = positive("Otherwise, the live one.", required=False)


class GradedSerializer(Output):
    firm_id = serializers.CharField()
    period = serializers.CharField()
    score = Number()
    grade = serializers.CharField(help_text="Empty if it has none.")
    decision = serializers.ChoiceField(["lend", "decline", ""])
    status = serializers.ChoiceField(["scored", "unscored"])
    reason = serializers.CharField(help_text="Why it is unscored, or the stop factors that apply.")
    notes = serializers.CharField(help_text="What was assumed or estimated.")
    flags = texts("The codes of facts that whoever reads the grade must see.")

    def get_fields(self) -> dict[str, Any]:
        # Named as in the command line's CSV, which Python's keyword does not allow above.
        fields = list(super().get_fields().items())
        fields.insert(4, ("class", serializers.CharField(source="national_class")))
        return dict(fields)


class FirmScoreSerializer(GradedSerializer):
    explanation = ExplanationField(required=False)


class ScoredBySerializer(Output):
    rulebase = serializers.CharField()
    version = serializers.IntegerField(allow_null=True, help_text="Null for a draft.")
    sha256 = serializers.CharField(help_text="Of the rules that gave the grade.")
    unused = texts("Names that were sent and played no part. Look here for a misspelt one.")


class ScoreSerializer(FirmScoreSerializer, ScoredBySerializer):
    pass


class ScoresSerializer(ScoredBySerializer):
    results = FirmScoreSerializer(many=True, help_text="In the order of `firms`.")


@operation(body=OneFirmSerializer, gives=ScoreSerializer)
def score_firm(call: Call, slug: str) -> dict[str, Any]:
    """Score one firm.

    A firm that cannot be scored is no error: its `status` is `unscored`, with a `reason`.
    """
    return _one(find_version(slug, call.body.get("version")), call.body)


@operation(body=BatchSerializer, gives=ScoresSerializer)
def score_batch(call: Call, slug: str) -> dict[str, Any]:
    """Score many firms. A firm's earlier periods in the batch feed its later ones."""
    return _many(find_version(slug, call.body.get("version")), call.body)


@operation(body=DraftFirmSerializer, gives=ScoreSerializer)
def try_firm(call: Call, draft: int) -> dict[str, Any]:
    """Try a draft on one firm."""
    return _one(find_draft(draft), call.body)


@operation(body=DraftBatchSerializer, gives=ScoresSerializer)
def try_batch(call: Call, draft: int) -> dict[str, Any]:
    """Try a draft on many firms."""
    return _many(find_draft(draft), call.body)


def _one(rules: Version | Draft, body: Firm) -> dict[str, Any]:
    earlier = body.get("earlier", [])
    if len(earlier) > MOST_PERIODS:
        raise Refusal(f"Give up to {MOST_PERIODS} earlier periods.")
    firms = [each | {FIRM_ID: body.get(FIRM_ID) or "1"} for each in (body, *earlier)]
    table = _table(rules.system, firms)
    ends = table[PERIOD_END].to_list()
    if earlier and (None in ends or max(ends[1:]) >= ends[0]):
        raise Refusal("With `earlier`, give a `period` that is later than each of them.")
    (result,) = _results(rules, table, 1, explain=body["explain"], lifts=True)
    return result | _scored_by(rules, firms, table)


def _many(rules: Version | Draft, body: dict[str, Any]) -> dict[str, Any]:
    firms = body["firms"]
    if body["explain"] and len(firms) > MOST_EXPLAINED:
        raise Refusal(f"A batch with explanations may have up to {MOST_EXPLAINED} firms.")
    # A firm with no code is its place in the batch, which could be another firm's code.
    if len({bool(firm.get(FIRM_ID)) for firm in firms}) > 1:
        raise Refusal("Give every firm a `firm_id`, or none.")
    table = _table(rules.system, firms)
    results = _results(rules, table, len(firms), explain=body["explain"], lifts=False)
    return {"results": results} | _scored_by(rules, firms, table)


def _table(system: System, firms: Sequence[Firm]) -> pl.DataFrame:
    if len({name for firm in firms for name in firm["values"]}) > MOST_NAMES:
        raise Refusal(f"The firms may have up to {MOST_NAMES} names of values between them.")
    read = _value_reader(system)
    records = (
        {FIRM_ID: firm.get(FIRM_ID), PERIOD: firm.get(PERIOD)}
        | {name: read(name, value) for name, value in firm["values"].items()}
        for firm in firms
    )
    try:
        table = table_from_records(records)
    except (ValueError, OverflowError) as error:
        raise Refusal(str(error)) from None
    if len(firms) > 1:
        repeated = table.filter(table.select(FIRM_ID, PERIOD_END).is_duplicated())
        if repeated.height:
            raise Refusal(f"The firm “{repeated[FIRM_ID][0]}” is given twice for one period.")
    return table


@lru_cache(maxsize=32)
def _value_reader(system: System) -> Callable[[str, Any], Any]:
    """Reads a text such as "25%" as a typed number, unless it names a step or a term."""
    labels, units = Vocabulary([system.definition], {}).labels, ColumnUnits([system.definition])

    def read(name: str, value: Any) -> Any:
        if isinstance(value, str) and label_key(value) not in labels.get(column_key(name), ()):
            # Any other text stays text, and the firm's reason says that it is not a number.
            with suppress(numbers.NumberError):
                return numbers.read(value, units[name], local=False)
        return value

    return read


def _results(
    rules: Version | Draft, table: pl.DataFrame, count: int, *, explain: bool, lifts: bool
) -> list[dict[str, Any]]:
    system = rules.system
    result = system.evaluate(table)
    fields = ("score", "grade", "national_class", "decision", "status", "reason", "notes")
    columns = {name: table[name].to_list() for name in (FIRM_ID, PERIOD)}
    columns |= {name: getattr(result, name).tolist() for name in fields}
    rows = [{name: cells[row] for name, cells in columns.items()} for row in range(count)]
    for row, found in enumerate(rows):
        found["flags"] = result.flag_codes(row)
    for row in range(count if explain else 0):
        rows[row]["explanation"] = explain_result(system, result, row, lifts=lifts)
    return rows


def _scored_by(
    rules: Version | Draft, firms: Sequence[Firm], table: pl.DataFrame
) -> dict[str, Any]:
    used = _used(rules.system, frozenset(table.columns))
    given = dict.fromkeys(name for firm in firms for name in firm["values"])
    return {
        "rulebase": rules.rule_base.slug,
        "version": rules.number if isinstance(rules, Version) else None,
        "sha256": rules.sha256,
        "unused": [name for name in given if column_key(name) not in used],
    }


@lru_cache(maxsize=32)
def _used(system: System, columns: frozenset[str]) -> frozenset[str]:
    """A program sends the same names each time."""
    return frozenset((*system.coverage(columns).columns, *conduct_columns()))
