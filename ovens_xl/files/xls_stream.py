"""The records of an .xls file, taken out of their wrapper and mended for xlrd."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, cast

from .container import OLE, no_spreadsheet

_END, _CONTINUATION, _SHARED_TEXTS = 0x0A, 0x3C, 0xFC  # Records, as Microsoft's specification MS-XLS numbers them
_WIDE, _HAS_PRONUNCIATION, _HAS_RUNS = 0x01, 0x04, 0x08  # The flags of a text
_ENTRY = "<66xBx3i48x"  # In the wrapper's directory: its kind, its left and right neighbours, and its child
_FOLDER = 1


def workbook_stream(name: str, data: bytes) -> bytes:
    """Some programs state a wrong count of shared texts, and xlrd believes it."""
    stream = _unwrapped(name, data) if data.startswith(OLE) else data
    for kind, at, body in _records(stream, 0):
        if kind == _SHARED_TEXTS:
            count = _count_texts(body[8:], _continuations(stream, at + len(body)))
            return stream[: at + 4] + struct.pack("<I", count) + stream[at + 8 :]
        if kind == _END:
            break
    return stream


class _Chain(dict[int, int]):
    """Gives each sector's successor only once. xlrd would follow a circle of short sectors until memory ran out."""

    def __getitem__(self, sector: int) -> int:
        return self.pop(sector)


def _unwrapped(name: str, data: bytes) -> bytes:
    from xlrd.compdoc import CompDoc

    class Guarded(CompDoc):  # type: ignore[misc]  # xlrd gives it no type.
        def _get_stream(self, *place: Any, **details: Any) -> Any:
            stream = cast(Any, super())._get_stream(*place, **details)
            if details.get("name") == "directory":
                _require_a_tree(stream)
            return stream

    # Some report writers let two streams share a sector. The cells are whole all the same.
    wrapper: Any = Guarded(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    wrapper.SSAT = _Chain(enumerate(wrapper.SSAT))
    for title in ("Workbook", "Book"):
        holder, start, _ = wrapper.locate_named_stream(title)
        if holder:
            return bytes(holder[start:])
    raise no_spreadsheet(name, "another kind of Office document")


def _require_a_tree(directory: bytes) -> None:
    """xlrd walks every path through the directory, and 60 entries that each name the next twice have 2**60."""
    entries = list(struct.iter_unpack(_ENTRY, directory))
    unvisited = dict(enumerate(entries))
    links = [entries[0][-1]]
    while links:
        if (link := links.pop()) >= 0:
            kind, left, right, child = unvisited.pop(link)  # A second visit fails, as any corrupt file does.
            links += [left, right, child] if kind == _FOLDER else [left, right]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, int, bytes]]:
    """Each one's kind, the offset of its body, and the body."""
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, at + 4, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _continuations(stream: bytes, at: int) -> Iterator[bytes]:
    for kind, _, body in _records(stream, at):
        if kind != _CONTINUATION:
            return
        yield body


def _count_texts(body: bytes, continuations: Iterator[bytes]) -> int:
    """Counts up to the first text that is missing or cut short."""
    count = at = 0
    with suppress(StopIteration, IndexError, struct.error):
        while True:
            while at >= len(body):
                at -= len(body)
                body = next(continuations)
            characters, flags = struct.unpack_from("<HB", body, at)
            at += 3
            trailing = 0
            if flags & _HAS_RUNS:
                trailing += 4 * struct.unpack_from("<H", body, at)[0]
                at += 2
            if flags & _HAS_PRONUNCIATION:
                trailing += struct.unpack_from("<I", body, at)[0]
                at += 4
            width = 2 if flags & _WIDE else 1
            while at + characters * width > len(body):
                characters -= (len(body) - at) // width
                body = next(continuations)
                width = 2 if body[0] & _WIDE else 1  # The rest of a text has flags of its own.
                at = 1
            at += characters * width + trailing
            count += 1
    return count
