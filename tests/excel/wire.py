"""Carries calls between a Python and the model, as COM does: it counts them, and can turn them away."""

import inspect
import threading
from typing import NamedTuple


class Handle(NamedTuple):
    number: int


METHOD = "<method>"


class Server:
    """Excel's end. `before_call(object, member)` may raise, as a busy or failing Excel does."""

    def __init__(self, application):
        self.objects = [application]
        self.calls = []
        self.before_call = lambda target, member: None

    def invoke(self, handle, verb, member, arguments=(), keywords=None):
        target = self.objects[handle.number]
        if verb != "items" and not (member[0].isupper() and member in dir(target)):
            raise AttributeError(member)
        if verb == "get" and inspect.isfunction(getattr(type(target), member, None)):
            return METHOD
        self.calls.append(f"{member}=" if verb == "set" else member)
        self.before_call(target, self.calls[-1])
        arguments = [self._unpack(argument) for argument in arguments]
        if verb == "items":
            return [self._pack(item) for item in target.items]
        if verb == "set":
            return setattr(target, member, *arguments)
        found = getattr(target, member)
        keywords = {name: self._unpack(value) for name, value in (keywords or {}).items()}
        return self._pack(found if verb == "get" else found(*arguments, **keywords))

    def serve(self, connection):
        """Answer another process until it ends."""
        while True:
            try:
                request = connection.recv()
            except (EOFError, ConnectionError):
                return
            try:
                reply = self.invoke(*request)
            except Exception as error:
                reply = error
            try:
                connection.send(reply)
            except ConnectionError:
                return

    def _pack(self, value):
        if "excel.model" not in type(value).__module__:
            return value
        self.objects.append(value)
        return Handle(len(self.objects) - 1)

    def _unpack(self, value):
        return self.objects[value.number] if isinstance(value, Handle) else value


def invoke_through(connection):
    def invoke(*request):
        connection.send(request)
        reply = connection.recv()
        if isinstance(reply, Exception):
            raise reply
        return reply

    return invoke


class ComError(Exception):
    """pywintypes.com_error"""

    def __init__(self, hresult, text, excepinfo=None, argument=None):
        super().__init__(hresult, text, excepinfo, argument)
        self.hresult, self.excepinfo = hresult, excepinfo


class Dispatch:
    """Python's end: pywin32's CDispatch."""

    def __init__(self, invoke, handle=None):
        vars(self).update(_invoke=invoke, _handle=handle or Handle(0), _thread=threading.get_ident())

    def __getattr__(self, member):
        if member == "_oleobj_":
            return _NoSuchName()
        found = self._send("get", member)
        return _Method(self, member).call if isinstance(found, str) and found == METHOD else found

    def __setattr__(self, member, value):
        self._send("set", member, value)

    def __call__(self, key):
        return self._send("call", "Item", key)

    def __iter__(self):
        return (Dispatch(self._invoke, handle) for handle in self._send("items", "_NewEnum"))

    def _send(self, verb, member, *arguments, **keywords):
        if threading.get_ident() != self._thread:
            raise ComError(-2147417842, "The interface was marshalled for a different thread.")
        keywords = {name: _sendable(value) for name, value in keywords.items()}
        reply = self._invoke(self._handle, verb, member, list(map(_sendable, arguments)), keywords)
        return Dispatch(self._invoke, reply) if isinstance(reply, Handle) else reply


class _Method(NamedTuple):
    owner: Dispatch
    member: str

    def call(self, *arguments, **keywords):
        return self.owner._send("call", self.member, *arguments, **keywords)


class _NoSuchName:
    def GetIDsOfNames(self, locale, member):
        raise ComError(-2147352570, "Unknown name.")


def _sendable(value):
    value = vars(value).get("_inner", value) if hasattr(value, "__dict__") else value  # xlwings' retrying wrapper
    return value._handle if isinstance(value, Dispatch) else value
