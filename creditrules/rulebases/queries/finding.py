"""Finding a rule base: by its slug, in a file, or among those that this release ships."""

from pathlib import Path

from django.utils.text import slugify
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.rulebases.models import RuleBase, Version
from creditrules.rulebases.queries import upstream
from scoring.command.arguments import content
from scoring.definition import Definition, DefinitionError
from scoring.formats.errors import ReadError
from scoring.formats.rulebases import read_definition
from scoring.formats.rulebases.limits import FILE_BYTES


def is_slug(text: str) -> bool:
    """Other text names no rule base, and the database may not even take it."""
    return text == slugify(text, allow_unicode=True)


def live_version(slug: str) -> Version:
    """Asked of the database each time, so that nothing is scored by a version that was replaced."""
    found = RuleBase.objects.published().filter(slug=slug).first() if is_slug(slug) else None
    if found is None or found.live is None:
        known = ", ".join(
            RuleBase.objects.published().order_by("slug").values_list("slug", flat=True)
        )
        text = _("There is no published rule base “{slug}”. These are: {known}.")
        raise Refusal(text.format(slug=slug, known=known))
    found.live.rule_base = found
    return found.live


def rule_base(slug: str) -> RuleBase:
    """Published or not."""
    found = RuleBase.objects.filter(slug=slug).first() if is_slug(slug) else None
    return found or live_version(slug).rule_base


def is_file(reference: str) -> bool:
    """No slug has a point or a slash in it."""
    return "." in reference or "/" in reference


def file_bytes(path: Path) -> bytes:
    try:
        return content(path, FILE_BYTES)
    except ReadError as error:
        raise Refusal(str(error)) from error


def resolve_rulebase(reference: str) -> Definition:
    """What a command's argument names: a file, or the live version of a slug."""
    if not is_file(reference):
        return live_version(reference).definition
    path = Path(reference)
    try:
        definition = read_definition(file_bytes(path), path.name).definition
    except DefinitionError as error:
        raise Refusal(str(error)) from error
    return upstream.with_pins(definition)
