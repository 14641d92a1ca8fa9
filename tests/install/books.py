from nanzan_tt.messages import LANGUAGES
from nanzan_tt.school import Tone
from nanzan_tt.workbook.book import Changes
from nanzan_tt.workbook.macros import CONFIG_SHEET
from nanzan_tt.workbook.saved import open_book


def settings(path):
    with open_book(path) as book:
        cells = book.read(CONFIG_SHEET).cells
    return {key: cells.get((row, 2), "") for (row, column), key in cells.items() if column == 1}


def write_settings(path, cells):
    with open_book(path) as book:
        book.commit(Changes({CONFIG_SHEET: cells}))


def words(report, tone=None):
    """In English, once every line has been worded in both languages."""
    messages = [line.message for line in report.lines if tone in (None, line.tone)]
    assert all(message.render(language) for message in (report.title, *messages) for language in LANGUAGES)
    return "\n".join(message.render("en") for message in messages)


def faults(report):
    words(report)
    return [line.message.key for line in report.lines if line.tone is Tone.ERROR]
