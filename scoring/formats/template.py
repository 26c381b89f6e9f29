"""A blank workbook in which to type the firms that a rule base scores."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from scoring.definition import Definition, Variable
from scoring.formats.results import cell_text, heading_format
from scoring.formulas import OWN_VALUE, parse
from scoring.inputs.readings import INDUSTRY_AVERAGE
from scoring.items import ITEMS, item_name
from scoring.language import gettext as _
from scoring.table import FIRM_ID, FIRM_NAME, PERIOD

_FIRST_ROW, _LAST_ROW = 2, 100_000


@dataclass(frozen=True)
class _Column:
    key: str
    name: str
    hint: str
    choices: tuple[str, ...] = ()
    optional: bool = False


def blank_template(definition: Definition) -> bytes:
    """Names head the columns for people, and keys under them for the reader."""
    import xlsxwriter

    columns: dict[str, _Column] = {}
    for column in (*_identity(), *_columns(definition)):
        if column.key not in columns or (columns[column.key].optional and not column.optional):
            columns[column.key] = column
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": definition.text(definition.label)})
        sheet, lists = book.add_worksheet(_("Firms")), book.add_worksheet("lists")
        lists.hide()
        sheet.freeze_panes(_FIRST_ROW, 1)
        sheet.set_row(0, 48)
        needed, optional = heading_format(book), heading_format(book)
        optional.set_bg_color("#66788F")
        for heading in (needed, optional):
            heading.set_text_wrap()
        small = book.add_format({"font_color": "#566374", "font_size": 8, "bottom": 1})
        text = book.add_format({"num_format": "@"})
        for place, column in enumerate(sorted(columns.values(), key=lambda each: each.optional)):
            width = 30 if column.choices or column.key == FIRM_NAME else 20
            sheet.set_column(place, place, width, text if column.key == FIRM_ID else None)
            sheet.write_string(
                0, place, cell_text(column.name), optional if column.optional else needed
            )
            sheet.write_string(1, place, column.key, small)
            sheet.data_validation(_FIRST_ROW, place, _LAST_ROW, place, _rule(column, place, lists))
    return output.getvalue()


def _rule(column: _Column, place: int, lists: Any) -> dict[str, Any]:
    from xlsxwriter.utility import xl_range_abs

    rule = {"validate": "any", "input_title": column.name[:32], "input_message": column.hint[:255]}
    if not column.choices:
        return rule
    for row, choice in enumerate(column.choices):
        lists.write_string(row, place, cell_text(choice))
    cells = xl_range_abs(0, place, len(column.choices) - 1, place)
    # A number is as good as a name, so Excel must let one through.
    return rule | {"validate": "list", "source": f"=lists!{cells}", "show_error": False}


def _identity() -> list[_Column]:
    return [
        _Column(FIRM_ID, _("Firm code"), _("The same code in each of a firm's rows.")),
        _Column(FIRM_NAME, _("Firm"), _("Optional.")),
        _Column(PERIOD, _("Period"), _("A year, or the period's last day. Optional.")),
    ]


def _columns(definition: Definition) -> Iterator[_Column]:
    variables = {variable.key for variable in definition.variables}
    named = {name for _owner, formula in definition.formulas() for name in parse(formula).names}
    order = list(ITEMS)
    for key in sorted(
        named - variables - {OWN_VALUE}, key=lambda k: (order.index(k) if k in order else 999, k)
    ):
        yield _Column(key, str(item_name(key)), _("An amount. Use one unit in the whole row."))
    for pin in definition.pins:
        yield from _columns(pin.definition)
    for variable in definition.variables:
        column = _variable(definition, variable)
        yield column
        if variable.industry:
            name = _("{variable}: industry average").format(variable=column.name)
            yield _Column(variable.key + INDUSTRY_AVERAGE, name, _("Optional."), optional=True)


def _variable(definition: Definition, variable: Variable) -> _Column:
    choices = [definition.text(step.name) for step in variable.steps]
    if not choices and variable.takes_term_names:
        choices = [definition.text(term.label) for term in variable.terms]
    hints = [_("Choose from the list, or type a number.") if choices else _("A number.")]
    if variable.percent:
        hints.append(_("In percent: 15 is 15%."))
    computed = bool(variable.formula or variable.upstream)
    if computed:
        hints.append(_("Leave it blank to have it computed."))
    hint = " ".join((*hints, definition.text(variable.note))).strip()
    return _Column(variable.key, definition.text(variable.label), hint, tuple(choices), computed)
