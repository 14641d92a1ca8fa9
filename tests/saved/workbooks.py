"""Workbooks to test on, and ways to look inside them that do not use the code under test."""

import io
import posixpath
import shutil
import struct
import subprocess
import zipfile
import zlib

import pytest
import xlsxwriter
from lxml import etree
from openxml_audit import OpenXmlValidator

from nanzan_tt.messages import LANGUAGES
from nanzan_tt.school import InputError
from nanzan_tt.workbook.book import Changes
from nanzan_tt.workbook.saved import open_book

URI = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
FIRST = "xl/worksheets/sheet1.xml"


def built(fill, **options):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, **options}) as book:
        fill(book)
    return out.getvalue()


def parts_of(source):
    with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return out.getvalue()


def swap(parts, name, old, new):
    assert old.encode() in parts[name]
    parts[name] = parts[name].replace(old.encode(), new.encode(), 1)


def add_part(parts, name, data, kind, content_type, owner="xl/_rels/workbook.xml.rels"):
    parts[name] = data
    override = f'<Override PartName="/{name}" ContentType="application/{content_type}"/>'
    swap(parts, "[Content_Types].xml", "</Types>", f"{override}</Types>")
    link_type = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
    link = f'<Relationship Id="{kind}" Type="{link_type}" Target="/{name}"/>'
    swap(parts, owner, "</Relationships>", f"{link}</Relationships>")


def raw_parts(rows="", before="", after="", strings="", formats=()):
    """A workbook whose sheet S has exactly this XML. Cell style n + 1 has the nth of the number formats."""

    def fill(book):
        sheet = book.add_worksheet("S")
        for row, number_format in enumerate(["", *formats]):
            sheet.write(row, 0, "x", book.add_format({"num_format": number_format}) if row else None)

    parts = parts_of(built(fill))
    parts[FIRST] = f'<worksheet xmlns="{URI}">{before}<sheetData>{rows}</sheetData>{after}</worksheet>'.encode()
    parts["xl/sharedStrings.xml"] = f'<sst xmlns="{URI}">{strings}</sst>'.encode()
    return parts


def save(folder, content, name="book.xlsx"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else zipped(content))
    return path


def picture():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">2I5B", 20, 20, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress((b"\0" + b"\x80" * 20) * 20))
    return {"image_data": io.BytesIO(b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b""))}


def teachers_parts():
    """A workbook as a teacher leaves it: on both visible sheets a note, a shape, a picture and print settings."""

    def fill(book):
        book.set_vba_name("ThisWorkbook")
        for number, name in enumerate(["時間割", "メモ", "hidden"], 1):
            sheet = book.add_worksheet(name)
            sheet.set_vba_name(f"Sheet{number}")
            sheet.write_row("A1", ["山田", 3, True])
            sheet.write("A2", "国語", book.add_format({"bold": True, "num_format": "@"}))
            sheet.write_formula("B2", "=B1*2", book.add_format({"num_format": "0.000"}), 6)
            sheet.print_area("A1:H20")
            if name == "hidden":
                sheet.hide()
                continue
            sheet.write_comment("A2", "要確認")
            sheet.insert_textbox("D3", "teacher's shape")
            sheet.insert_image("D12", "logo.png", picture())
            sheet.set_landscape()
            sheet.set_header("&C校内用")
            sheet.data_validation("A2", {"validate": "list", "source": ["国語", "算数"]})
            sheet.conditional_format("B1:B2", {"type": "data_bar", "data_bar_2010": True})

    parts = parts_of(built(fill))
    swap(parts, "xl/sharedStrings.xml", "<t>山田</t>", '<t>山田</t><rPh sb="0" eb="2"><t>ヤマダ</t></rPh>')
    spreadsheet = "vnd.openxmlformats-officedocument.spreadsheetml"
    printer, links = "xl/printerSettings/printerSettings1.bin", "xl/worksheets/_rels/sheet1.xml.rels"
    add_part(parts, printer, bytes(range(200)), "printerSettings", f"{spreadsheet}.printerSettings", links)
    swap(parts, FIRST, "<pageSetup ", '<pageSetup r:id="printerSettings" ')
    chain = f'<calcChain xmlns="{URI}"><c r="B2" i="1"/><c r="B2" i="2"/></calcChain>'.encode()
    add_part(parts, "xl/calcChain.xml", chain, "calcChain", f"{spreadsheet}.calcChain+xml")
    return parts


def select(source, xpath, part=FIRST):
    return etree.fromstring(parts_of(source)[part]).xpath(xpath, namespaces={"m": URI})


def read(path, sheet="S"):
    with open_book(path) as book:
        return book.read(sheet)


def write(path, cells, sheet="S"):
    commit(path, cells={sheet: cells})


def commit(path, **changes):
    with open_book(path) as book:
        book.commit(Changes(**changes))


def reason(action, *arguments, **options):
    """Why the action is refused. The message must be complete in every language."""
    with pytest.raises(InputError) as refusal:
        action(*arguments, **options)
    (line,) = refusal.value.lines
    assert all(line.message.render(language) for language in LANGUAGES)
    return line.message.key.removeprefix("files.")


def assert_sound(path):
    """Valid against the schemas, with every part in use and nothing that points to a missing part."""
    errors = [str(error) for error in OpenXmlValidator().validate(path).errors]
    assert not errors, errors
    parts = parts_of(path)
    targets = set()
    for name in [name for name in parts if name.endswith(".rels")]:
        folder = posixpath.dirname(posixpath.dirname(name))
        assert name == "_rels/.rels" or name.replace("_rels/", "").removesuffix(".rels") in parts
        for link in etree.fromstring(parts[name]):
            if link.get("TargetMode") != "External":
                targets.add(posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:])
    assert targets == {name for name in parts if not name.endswith(".rels")} - {"[Content_Types].xml"}
    assert {name[1:] for name in select(path, "//@PartName", "[Content_Types].xml")} <= targets


def through_libreoffice(path, extension):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    out, profile = path.parent / "libreoffice", (path.parent / "profile").as_uri()
    command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", extension, "--outdir", out]
    subprocess.run([*command, path], check=True, capture_output=True, timeout=180)
    return out / f"{path.stem}.{extension}"
