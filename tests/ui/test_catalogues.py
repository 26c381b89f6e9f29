"""Every string that the source marks has its Ukrainian translation. `make messages` updates."""

import gettext
import re
import shutil

import pytest

from scoring import builtin
from tests.support import catalogues
from tests.support.machine import need

PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w*(?:[:!][^}]*)?\}|</?\w+")


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def test_no_string_in_the_source_is_untranslated(tmp_path):
    need(shutil.which("xgettext"), "GNU gettext")
    for domain, marked in catalogues.extracted(tmp_path).items():
        wanted = catalogues.updated(marked, catalogues.read(domain))
        assert len(wanted) > 100
        lacking = [m.id for m in wanted if m.id and not all(forms(m.string))]
        assert lacking == []
        assert len(wanted) == len(catalogues.read(domain)), "Some are no longer in the source"


@pytest.mark.parametrize("domain", catalogues.DOMAINS)
def test_a_translation_keeps_its_placeholders(domain):
    wrong = [
        (message.id, translated)
        for message in catalogues.read(domain)
        for translated in forms(message.string)
        if message.id
        and set(PLACEHOLDER.findall(translated)) != set(PLACEHOLDER.findall(forms(message.id)[-1]))
    ]
    assert wrong == []


@pytest.mark.parametrize("domain", catalogues.DOMAINS)
def test_the_compiled_catalogue_is_current(domain):
    with (catalogues.ROOT / catalogues.FOLDER / f"{domain}.mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    for message in filter(lambda message: message.id, catalogues.read(domain)):
        context = f"{message.context}\x04" if message.context else ""
        if message.pluralizable:
            one, many = message.id
            assert (
                tuple(compiled.ngettext(context + one, many, n) for n in (21, 2, 5))
                == message.string
            )
        else:
            assert compiled.gettext(context + message.id) == message.string


@pytest.mark.parametrize("slug", builtin.slugs())
def test_a_built_in_rule_base_has_all_its_words_in_ukrainian(slug):
    definition = builtin.definition(slug)
    words = {definition.name, definition.description, definition.output.name}
    words |= {group.label for group in definition.groups}
    words |= {term.label for term in definition.output.terms}
    words |= {stop.reason for stop in definition.stop_factors}
    words |= {text for grade in definition.scale.grades for text in (grade.key, grade.description)}
    for variable in definition.variables:
        words |= {variable.label, variable.note, *(term.label for term in variable.terms)}
        words |= {step.name for step in variable.steps}
    english = {word for word in words if re.search("[a-z]{2}", word)}
    assert english - definition.translations["uk"].keys() == set()
