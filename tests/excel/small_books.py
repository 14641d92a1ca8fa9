"""Little workbooks made to order."""

import io
from datetime import datetime

import xlsxwriter

from nanzan_tt.workbook.macros import add_support_sheets, enable_macros


def xlsx(fill):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime(2020, 1, 1)})
        fill(workbook)
    return output.getvalue()


def bare_xlsm(language="ja"):
    def fill(workbook):
        workbook.set_vba_name("ThisWorkbook")
        workbook.add_worksheet("表").set_vba_name("Front")
        add_support_sheets(workbook, language)

    return enable_macros(xlsx(fill))
