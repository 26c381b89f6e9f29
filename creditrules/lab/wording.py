"""A learnt rule base carries its own translations, as the built-in ones do."""

from django.conf import settings
from django.utils import translation

from scoring.definition import Definition


def translated(definition: Definition) -> Definition:
    words = {definition.name, definition.description, definition.output.name}
    words |= {variable.name for variable in definition.variables}
    words |= {term.name for variable in definition.variables for term in variable.terms}
    words |= {term.name for term in definition.output.terms}
    words |= {grade.description for grade in definition.scale.grades}
    found = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            pairs = ((word, translation.gettext(word)) for word in sorted(words - {""}))
            if dictionary := {word: said for word, said in pairs if said != word}:
                found[code] = dictionary
    return definition.replace(translations=found)
