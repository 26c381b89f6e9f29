"""Two definitions compared field by field. The walk follows the models, so no field can hide."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from scoring.definition import Definition, Pin, Rule, Shape
from scoring.definition.base import Part
from scoring.difference.alignment import Pair, align
from scoring.difference.changes import Change, Difference
from scoring.difference.labels import INTERNAL, ORIGIN
from scoring.difference.phrases import Words, english, quoted
from scoring.difference.places import KEYED, NUMBERED, Place, by_key, label_of
from scoring.difference.renaming import NewKeys, Renaming
from scoring.language import Message, Parameter, Sentence

_CHANGED = Sentence("change.changed", "{subject}: changed from {old} to {new}.")
_ADDED = Sentence("change.added", "{subject}: added ({details}).")
_ADDED_AT = Sentence("change.added_in_place", "{subject}: added in place {place} ({details}).")
_REMOVED = Sentence("change.removed", "{subject}: removed.")
_ROW_REMOVED = Sentence(
    "change.removed_old_numbering", "{subject} (old numbering): removed ({details})."
)
_MOVED = Sentence("change.moved", "{subject}: moved here from place {place}.")
_REORDERED = Sentence("change.reordered", "{subject}: the order changed from {old} to {new}.")
_INTERNAL_CHANGED = Sentence(
    "change.lab_record", "{subject}: this record, which the lab keeps for itself, changed."
)
_UPSTREAM = Sentence("change.in_upstream", "In “{name}”: {change}")


def compare(old: Definition | None, new: Definition) -> Difference:
    """With no `old`, everything in `new` is an addition."""
    old = old or Definition(slug=new.slug, method=new.method)
    renaming = Renaming.between(old, new)
    comparison = _Comparison(renaming.apply(old), new)
    changes = (*comparison.renamed(renaming), *comparison.fields(Place(), comparison.old, new))
    return Difference(comparison.old, new, changes, tuple(comparison.rows))


class _Comparison:
    def __init__(self, old: Definition, new: Definition) -> None:
        self.old, self.new = old, new
        self.rows = align(old.rules, new.rules)
        self.was, self.now = Words(old), Words(new)

    def renamed(self, renaming: Renaming) -> Iterator[Change]:
        new, top = self.new, Place()
        lists: list[tuple[Place, str, Sequence[Part], NewKeys]] = [
            (top, "variables", new.variables, renaming.variables),
            (top, "groups", new.groups, renaming.groups),
            (top.field("scale"), "grades", new.scale.grades, renaming.grades),
            (top.field("output"), "terms", new.output.terms, renaming.output_terms),
        ]
        for key, terms in renaming.terms.items():
            variable = new.variable(key)
            lists.append((top.member("variables", variable, new), "terms", variable.terms, terms))
        for place, field, parts, keys in lists:
            for was, now in keys.items():
                member = place.member(field, by_key(parts)[now, 0], new)
                yield self._changed(member.field("key"), "key", was, now)

    def fields(self, place: Place, old: Part, new: Part) -> Iterator[Change]:
        for field, now in new:
            was = getattr(old, field)
            if was == now:
                continue
            if field in KEYED:
                yield from self._keyed(place, field, was, now)
            elif field in NUMBERED:
                yield from self._numbered(place, field, was, now)
            elif isinstance(new, Rule) and field == "when":
                yield from self._cells(place, was, now)
            elif isinstance(new, Pin) and field == "definition":
                yield from self._upstream(place, was, now)
            elif isinstance(now, Mapping):
                yield from self._entries(place.field(field), was, now)
            elif isinstance(was, Part) and isinstance(now, Part) and not isinstance(now, Shape):
                yield from self.fields(place.field(field), was, now)
            else:
                yield self._changed(place.field(field), field, was, now)

    def _changed(self, place: Place, field: str, was: object, now: object) -> Change:
        old, new = self.was.value(field, was), self.now.value(field, now)
        if english(old) == english(new):
            old = Words(self.old, exact=True).value(field, was)
            new = Words(self.new, exact=True).value(field, now)
        message = Message(_CHANGED, subject=place.subject, old=old, new=new)
        return Change("changed", place.path, message, was, now)

    def _entries(
        self, place: Place, old: Mapping[str, Any], new: Mapping[str, Any]
    ) -> Iterator[Change]:
        for key in sorted({*old, *new}):
            was, now = old.get(key), new.get(key)
            if was == now:
                continue
            label = self.now.variable(key)
            entry = place.at(key, name=quoted(key) if label == key else label)
            if place.path == ("origin",) and key in ORIGIN:
                entry = place.at(key, name=Message(ORIGIN[key]))
            if place.path == ("origin",) and key.startswith(INTERNAL):
                message = Message(_INTERNAL_CHANGED, subject=entry.subject)
                yield Change("changed", entry.path, message, was, now)
            elif isinstance(was, Mapping) and isinstance(now, Mapping):
                yield from self._entries(entry, was, now)
            elif now is None:
                yield Change("removed", entry.path, Message(_REMOVED, subject=entry.subject), was)
            elif was is None:
                message = Message(_ADDED, subject=entry.subject, details=self.now.value("", now))
                yield Change("added", entry.path, message, None, now)
            else:
                yield self._changed(entry, "", was, now)

    def _cells(
        self, place: Place, old: Mapping[str, str], new: Mapping[str, str]
    ) -> Iterator[Change]:
        for key in sorted({key for key, _cell in old.items() ^ new.items()}):
            was, now = old.get(key), new.get(key)
            words = self.was if now is None else self.now
            cell = place.at("when", key, name=words.variable(key))
            before, after = self.was.cell(key, was), self.now.cell(key, now)
            if before == after:
                yield self._changed(cell, "", was, now)
            else:
                message = Message(_CHANGED, subject=cell.subject, old=before, new=after)
                yield Change("changed", cell.path, message, was, now)

    def _upstream(self, place: Place, old: Definition, new: Definition) -> Iterator[Change]:
        for change in compare(old, new).changes:
            message = Message(_UPSTREAM, name=new.label, change=change.message)
            yield Change(
                change.kind, (*place.path, *change.path), message, change.before, change.after
            )

    def _keyed(
        self, place: Place, field: str, old: Sequence[Part], new: Sequence[Part]
    ) -> Iterator[Change]:
        before, after = by_key(old), by_key(new)
        for key, part in before.items():
            if key not in after:
                member = place.member(field, part, self.old)
                message = Message(_REMOVED, subject=member.subject)
                yield Change("removed", member.path, message, _brief(part))
        for number, (key, part) in enumerate(after.items(), 1):
            if before.get(key) == part:
                continue
            member = place.member(field, part, self.new)
            if key in before:
                yield from self.fields(member, before[key], part)
            else:
                details = _details(self.now, part)
                message = Message(_ADDED_AT, subject=member.subject, place=number, details=details)
                yield Change("added", member.path, message, None, _brief(part))
        was, now = [key for key in before if key in after], [key for key in after if key in before]
        if was != now:
            whole = place.field(field)
            labels = [[label_of(after[key]) for key in order] for order in (was, now)]
            message = Message(_REORDERED, subject=whole.subject, old=labels[0], new=labels[1])
            yield Change("reordered", whole.path, message, [k for k, _ in was], [k for k, _ in now])

    def _numbered(
        self, place: Place, field: str, old: Sequence[Part], new: Sequence[Part]
    ) -> Iterator[Change]:
        if field == "boundaries" and len(old) == len(new):
            pairs = [Pair(index, index) for index in range(len(new))]
        else:
            pairs = self.rows if field == "rules" else align(old, new)
        for i, j, same, moved in pairs:
            if i is not None and j is None:
                row = place.row(field, i)
                details = _details(self.was, old[i])
                message = Message(_ROW_REMOVED, subject=row.subject, details=details)
                yield Change("removed", row.path, message, old[i])
            elif j is not None and (moved or not same):
                row = place.row(field, j)
                if i is None:
                    message = Message(
                        _ADDED, subject=row.subject, details=_details(self.now, new[j])
                    )
                    yield Change("added", row.path, message, None, new[j])
                elif moved:
                    message = Message(_MOVED, subject=row.subject, place=i + 1)
                    yield Change("reordered", row.path, message, i + 1, j + 1)
                else:
                    yield from self.fields(row, old[i], new[j])


def _details(words: Words, part: Part) -> Parameter:
    if isinstance(part, Rule):
        return words.rule(part)
    return words.details(part, skip=("definition", "name"))


def _brief(part: Part) -> object:
    """A pin by its hash, not with the whole rule base inside it."""
    if isinstance(part, Pin):
        return {"version": part.version, "sha256": part.definition.sha256}
    return part
