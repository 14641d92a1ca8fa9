"""Runs a workbook's real VBA in pyopenvba's interpreter, against the model."""

import re

from pyopenvba import ExcelFile
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._runtime import UNRESOLVED, Interpreter
from pyopenvba.interpreter._values import EMPTY, VBAInt, error

from nanzan_tt.school import Area
from tests.excel.model_range import Collection, Range
from tests.excel.wire import ComError

# These touch the operating system, so the `Machine` object answers for them.
_REPLACED = ("FileExistsOnWindows", "FileOrFolderExistsOnMac", "ReadFile", "ToPosixPath", "GetMacDir")
_BUILT_IN = ("Environ", "AppleScriptTask")


def runnable_modules(path, platform):
    """The modules of the file by name, changed only where the interpreter falls short of VBA."""
    with ExcelFile(path) as file:
        sources = {name: file.get_module(name) for name in ("xlwings", "NanzanRibbon")}
    source = sources["xlwings"].replace("\r\n", "\n")
    source = re.sub(r"(?m)^(\s*#(?:If|Const).*?)'.*$", r"\1", source)
    source = re.sub(r"(GetConfig\(.*\)) = True", r'\1 = "True"', source)
    source = re.sub(r"(?m)^\s*Kill LOG_FILE", "", source)
    source = source.replace("Dim d As Dictionary", "Dim d As Object")
    source = source.replace("New Dictionary", 'CreateObject("Scripting.Dictionary")')
    for name in _REPLACED:
        source = re.sub(rf"(?ms)^Function {name}\(.*?^End Function", "", source)
    sources["xlwings"] = re.sub(rf"\b({'|'.join(_REPLACED + _BUILT_IN)})\(", r"Machine.\1(", source)
    constants = {"Mac": platform == "darwin"}
    return {name: strip_directives(source, constants=constants) for name, source in sources.items()}


class Macros:
    """`machine` stands for the operating system and for WScript.Shell."""

    def __init__(self, path, platform, book, machine):
        self.interpreter = Interpreter(_Host(book, machine))
        for name, source in runnable_modules(path, platform).items():
            self.interpreter.add_module(source, name=name)

    def run(self, procedure, *arguments):
        self.interpreter.run(procedure, [to_vba(argument) for argument in arguments])


class _Host(ExcelBridge):
    def __init__(self, book, machine):
        self.globals = {"application": book.Application, "thisworkbook": book, "machine": machine}

    def global_object(self, name):
        return to_vba(self.globals[name]) if name in self.globals else UNRESOLVED

    def has_global_member(self, name):
        return name.lower() == "range"

    def call_global(self, name, arguments, named):
        first, last = (argument.target for argument in arguments)
        return to_vba(Range(first.Worksheet, [Area(*first.area[:2], *last.area[2:])]))

    def create(self, class_name):
        assert class_name == "WScript.Shell"
        return to_vba(self.globals["machine"])


class _View(VBAObject):
    def __init__(self, target):
        self.target = target
        self.vba_type_name = type(target).__name__

    def vba_get(self, name, args=(), named=None):
        args = [from_vba(argument) for argument in args]
        try:
            found = getattr(self.target, self._member(name))
            if isinstance(found, Collection) and args:
                return to_vba(found.Item(*args))
            return to_vba(found(*args) if callable(found) else found)
        except ComError as failure:
            raise error(1004, failure.excepinfo[2]) from None

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        try:
            setattr(self.target, self._member(name), from_vba(value))
        except ComError as failure:
            raise error(1004, failure.excepinfo[2]) from None

    def vba_value(self):
        return self.vba_get("Value")

    def vba_iterate(self):
        return map(to_vba, self.target.items)

    def _member(self, name):
        (member,) = (member for member in dir(self.target) if member[0].isupper() and member.lower() == name.lower())
        return member


def to_vba(value):
    if value is None:
        return EMPTY
    if isinstance(value, bool | str | float):
        return value
    return VBAInt(value, "Long") if isinstance(value, int) else _View(value)


def from_vba(value):
    if isinstance(value, _View):
        return value.target
    return "" if value is EMPTY else int(value) if isinstance(value, VBAInt) else value
