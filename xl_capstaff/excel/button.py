"""What the Refresh button runs. Workbooks call `refresh` by this name, so it must stay here."""

from xl_capstaff.base.startup import start_quickly


def refresh() -> None:
    start_quickly()
    import xlwings as xw

    from xl_capstaff.base.errors import CapstaffError
    from xl_capstaff.excel.macros.xlwings_parts import spare_other_excels
    from xl_capstaff.excel.storage.open_book import OpenBook
    from xl_capstaff.excel.workbook.refresh import refresh_book

    spare_other_excels()
    caller = xw.Book.caller()
    # With calculation set to manual, the inputs' formulas and then the status line would be out of date.
    caller.app.calculate()
    try:
        refresh_book(OpenBook(caller))
    except CapstaffError as error:
        # The sheet cannot say why, so xlwings' message box does, with no traceback.
        raise SystemExit(error.in_sheet) from None
    finally:
        caller.app.calculate()
