"""OpenAPI schemas for what `scoring` defines, worked out from its own types."""

import dataclasses
import types
import typing
from typing import Any, Literal, Union

from pydantic.json_schema import models_json_schema

from scoring.definition import FORMAT, Definition, Grade
from scoring.explanation import Explanation
from scoring.explanation.parts import ExplainedValue
from scoring.learning.holdout import Holdout
from scoring.learning.induction import Learning
from scoring.learning.tuning import Tuning

Schema = dict[str, Any]

_PLACE = "#/components/schemas/"
_PLAIN: dict[object, Schema] = {
    str: {"type": "string"},
    int: {"type": "integer"},
    bool: {"type": "boolean"},
    type(None): {"type": "null"},
    float: {"anyOf": [{"type": ["number", "null"]}, {"enum": ["Infinity", "-Infinity"]}]},
}


def reference(kind: type) -> Schema:
    return {"$ref": _PLACE + _name(kind)}


def _name(kind: type) -> str:
    """Generated clients name their classes after the schemas, so a released name stays."""
    names: dict[type, str] = {Definition: "DefinitionFile", ExplainedValue: "VariableAccount"}
    return names.get(kind, kind.__name__)


def add_scoring_schemas(result: Schema, **_: Any) -> Schema:
    """drf-spectacular calls this with the finished document."""
    models = [(model, "validation") for model in (Definition, Holdout, Learning, Tuning)]
    ours = models_json_schema(models, ref_template=_PLACE + "{model}")[1]["$defs"]  # type: ignore[arg-type]
    # A pinned definition has no format number of its own.
    inner = ours["Definition"]
    ours["DefinitionFile"] = inner | {
        "title": "DefinitionFile",
        "properties": {
            "format": {"type": "integer", "minimum": 1, "maximum": FORMAT},
            **inner["properties"],
        },
        "required": ["format", *inner["required"]],
    }
    _describe(Explanation, ours)
    schemas = result["components"]["schemas"]
    if clashes := schemas.keys() & ours.keys():
        raise ValueError(f"Two schemas share a name: {sorted(clashes)}")
    result["components"]["schemas"] = dict(sorted((schemas | ours).items()))
    return result


def _describe(kind: Any, known: Schema) -> Schema:
    """The schema of a part of `Explanation.as_json()`."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin in (Union, types.UnionType):
        return {"anyOf": [_describe(each, known) for each in arguments]}
    if origin in (list, tuple):
        return {"type": "array", "items": _describe(arguments[0], known)}
    if origin is dict:
        return {"type": "object", "additionalProperties": _describe(arguments[1], known)}
    if kind in _PLAIN:
        return _PLAIN[kind]
    if kind is not Grade and _name(kind) not in known:
        properties: Schema = {}
        names = [field.name for field in dataclasses.fields(kind) if field.repr]
        known[_name(kind)] = {"type": "object", "properties": properties, "required": names}
        hints = typing.get_type_hints(kind)
        properties.update({name: _describe(hints[name], known) for name in names})
    return reference(kind)
