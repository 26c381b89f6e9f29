"""Small files of firms, in each form that the reader takes."""

import io
import zipfile
from functools import cache

import openpyxl
import polars as pl
import xlwt
from odf import table as ods_table
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P

from scoring import builtin
from scoring.formats.tables import Options, read_table

ROWS = [
    ["firm_id", "firm_name", "period", "total_assets", "equity", "current_ratio"],
    ["00012345", "Нива", 2023, 1234567.5, -250, 1.25],
    ["00012345", "Нива", 2024, 1500, None, 0.875],
    ["87654321", "Сад і город", 2024, 12.25, 3, 2],
]
CLEAN = {
    "firm_id": ["00012345", "00012345", "87654321"],
    "firm_name": ["Нива", "Нива", "Сад і город"],
    "period": ["2023", "2024", "2024"],
    "total_assets": [1234567.5, 1500, 12.25],
    "equity": [-250, None, 3],
    "current_ratio": [1.25, 0.875, 2],
}


@cache
def known():
    return [
        builtin.definition(slug) for slug in ("agency-rating", "weighted-criteria", "nedosekin")
    ]


def read(content, name="firms.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(data, name, Options(**options), known())


def cells(reading, *names):
    """The named columns, or else all but the reader's own notes on rows."""
    table = reading.table
    own = [name for name in table.columns if name[0] != ":" and name != "period_end"]
    return table.select(names or own).to_dict(as_series=False)


def column(content, name, **options):
    return read(content, **options).table[name].to_list()


def warnings(reading):
    return " ".join(warning.english() for warning in reading.warnings)


def delimited(rows=ROWS, sign=",", end="\n"):
    return "".join(sign.join("" if c is None else str(c) for c in row) + end for row in rows)


def xlsx(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def xls(sheets, formats=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for place, cell in enumerate(row):
                style = xlwt.easyxf(num_format_str=(formats or {}).get(place, "General"))
                sheet.write(number, place, cell, style)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def ods(sheets, percent=()):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = ods_table.Table(name=name)
        for row in rows:
            line = ods_table.TableRow()
            for place, value in enumerate(row):
                if isinstance(value, str):
                    cell = ods_table.TableCell(valuetype="string")
                    cell.addElement(P(text=value))
                elif value is None:
                    cell = ods_table.TableCell()
                else:
                    kind = "percentage" if place in percent else "float"
                    cell = ods_table.TableCell(valuetype=kind, value=value)
                line.addElement(cell)
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    output = io.BytesIO()
    book.write(output)
    return output.getvalue()


def parquet(columns):
    output = io.BytesIO()
    pl.DataFrame(columns, strict=False).write_parquet(output)
    return output.getvalue()


def archive(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return output.getvalue()


def filing(form, body, *, year=2024, month=12, filed="01032025", encoding="utf-8"):
    tax = form.startswith("J")
    firm = {"HTIN" if tax else "FIRM_EDRPOU": "12345", "HNAME" if tax else "FIRM_NAME": "ТОВ Нива"}
    head = {"C_DOC": form[:3], "C_DOC_SUB": form[3:6], "C_DOC_VER": int(form[6:])}
    head |= {"PERIOD_YEAR": year, "PERIOD_MONTH": month, "D_FILL": filed}

    def elements(fields):
        return "".join(f"<{tag}>{value}</{tag}>" for tag, value in fields.items())

    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n<DECLAR><DECLARHEAD>{elements(head)}'
        f"</DECLARHEAD><DECLARBODY>{elements(firm | body)}</DECLARBODY></DECLAR>"
    ).encode(encoding)
