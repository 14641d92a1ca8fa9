"""The zip container. Members pass through still compressed, which `zipfile` cannot do."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from nanzan_tt.workbook.saved.limits import MEGABYTE, MOST_INFLATED_BYTES, MOST_INFLATION, MOST_PARTS, TooLargeError

_LOCAL_HEADER_SIZE = 30
_VERSION = 20
_UTF8_NAME = 0x800
_FIRST_OF_1980 = 0x21


class Member(NamedTuple):
    name: str
    method: int
    crc: int
    size: int
    packed: bytes

    @classmethod
    def of(cls, name: str, data: bytes) -> "Member":
        level = 1 if len(data) > 5 * MEGABYTE else 4
        return cls(name, zipfile.ZIP_DEFLATED, zlib.crc32(data), len(data), zlib.compress(data, level, -zlib.MAX_WBITS))

    def unpack(self) -> bytes:
        data = self.packed
        if self.method == zipfile.ZIP_DEFLATED:
            # The declared size passed the limits, so inflating stops there even if it was a lie.
            data = zlib.decompressobj(-zlib.MAX_WBITS).decompress(data, self.size + 1)
        if len(data) != self.size or zlib.crc32(data) != self.crc:
            raise zipfile.BadZipFile(self.name)
        return data


def read_members(data: bytes) -> list[Member]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
    if (
        len(entries) > MOST_PARTS
        or sum(entry.file_size for entry in entries) > MOST_INFLATED_BYTES
        or any(entry.file_size > max(20 * MEGABYTE, MOST_INFLATION * entry.compress_size) for entry in entries)
    ):
        raise TooLargeError
    if sum(entry.compress_size for entry in entries) > len(data):
        raise zipfile.BadZipFile("members overlap")
    return [_member(data, entry) for entry in entries]


def _member(data: bytes, entry: zipfile.ZipInfo) -> Member:
    at = entry.header_offset
    if not data.startswith(b"PK\3\4", at) or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(entry.filename)
    name_and_extra = struct.unpack_from("<HH", data, at + _LOCAL_HEADER_SIZE - 4)
    start = at + _LOCAL_HEADER_SIZE + sum(name_and_extra)
    packed = data[start : start + entry.compress_size]
    return Member(entry.filename, entry.compress_type, entry.CRC, entry.file_size, packed)


def write_members(members: Iterable[Member]) -> bytes:
    """Every date is the same, so equal members give equal bytes. The limits keep zip64 unnecessary."""
    body, directory = bytearray(), []
    for member in members:
        name = member.name.encode()
        flags = 0 if name.isascii() else _UTF8_NAME
        shared = struct.pack("<5H", _VERSION, flags, member.method, 0, _FIRST_OF_1980)
        shared += struct.pack("<3I2H", member.crc, len(member.packed), member.size, len(name), 0)
        place = struct.pack("<3H2I", 0, 0, 0, 0, len(body))
        directory.append(b"PK\1\2" + struct.pack("<H", _VERSION) + shared + place + name)
        body += b"PK\3\4" + shared + name + member.packed
    listing = b"".join(directory)
    end = struct.pack("<4H2IH", 0, 0, len(directory), len(directory), len(listing), len(body), 0)
    return b"".join((body, listing, b"PK\5\6", end))
