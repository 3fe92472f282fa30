"""The zip archive of a workbook: its parts, their content types and the relationships between them."""

import copy
import io
import itertools
import posixpath
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import unquote

from lxml import etree

from fleetdss.hosts import limits
from fleetdss.hosts.xlsx.markup import RELATIONSHIPS, Element, new_child, parse, serialise

# What a damaged archive, or XML that is not as the standard says, can raise.
DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error, etree.LxmlError,
    EOFError, LookupError, NotImplementedError, ValueError,
)  # fmt: skip

_CONTENT_TYPES = "[Content_Types].xml"
_NO_RELATIONSHIPS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml"
_CHUNK_BYTES = 1 << 18
_HEADER_BYTES = 30  # of a zip entry, up to its name
_SIZES_FOLLOW_DATA = 0x08


@dataclass(frozen=True, slots=True)
class Relationship:
    id: str
    kind: str  # the last word of its type, such as "worksheet"
    part: str


class Package:
    """Changes gather in memory until `to_bytes`. Part names have no leading slash, and match in any letter case."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._entries = {_key(entry.filename): entry for entry in self._archive.infolist()}
        self._packed: dict[str, bytes] = {}  # the deflated bytes of parts that were put
        self._trees: dict[str, Element] = {}  # parts being edited

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def size(self, part: str) -> int:
        return self._entries[_key(part)].file_size

    def chunks(self, part: str) -> Iterator[bytes]:
        key = _key(part)
        if key in self._packed:
            yield zlib.decompress(self._packed[key], -zlib.MAX_WBITS)
            return
        with self._archive.open(self._entries[key]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk

    def read(self, part: str) -> bytes:
        return b"".join(self.chunks(part))

    def tree(self, part: str) -> Element:
        """For reading only."""
        if _key(part) in self._trees:
            return self._trees[_key(part)]
        limits.check_bytes(f"Unpacked, the workbook's part {part}", self.size(part), limits.TREE_BYTES)
        return parse(self.read(part))

    def edit(self, part: str) -> Element:
        """The part's XML, whose changes will be saved."""
        return self._trees.setdefault(_key(part), self.tree(part))

    def put(self, part: str, chunks: Iterable[bytes]) -> None:
        key = _key(part)
        entry = zipfile.ZipInfo(self._entries[key].filename if key in self._entries else part)
        entry.compress_type, entry.create_system, entry.CRC = zipfile.ZIP_DEFLATED, 0, 0
        deflater = zlib.compressobj(3, wbits=-zlib.MAX_WBITS)
        pieces = []
        for chunk in chunks:
            entry.file_size += len(chunk)
            entry.CRC = zlib.crc32(chunk, entry.CRC)
            pieces.append(deflater.compress(chunk))
        self._packed[key] = b"".join([*pieces, deflater.flush()])
        entry.compress_size = len(self._packed[key])
        self._entries[key] = entry
        self._trees.pop(key, None)

    def add(self, like: str, content_type: str, chunks: Iterable[bytes]) -> str:
        """Adds a part under the first free name of the form of `like`, and returns that name."""
        stem, suffix = posixpath.splitext(like)
        names = (f"{stem.rstrip('0123456789')}{number}{suffix}" for number in itertools.count(1))
        part = next(name for name in names if name not in self and _relationships_part(name) not in self)
        self.put(part, chunks)
        self.set_content_type(part, content_type)
        return part

    def set_content_type(self, part: str, content_type: str) -> None:
        self._drop_content_type(part)
        new_child(self.edit(_CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)

    def remove(self, part: str) -> None:
        for key in (_key(part), _key(_relationships_part(part))):
            for store in (self._entries, self._packed, self._trees):
                store.pop(key, None)
        self._drop_content_type(part)

    def content_type(self, part: str) -> str:
        overrides = self.tree(_CONTENT_TYPES).iterfind("{*}Override")
        return next((o.get("ContentType", "") for o in overrides if _key(o.get("PartName", "")) == _key(part)), "")

    def relationships(self, part: str) -> list[Relationship]:
        """Those that lead to other parts. The package's own are those of the part ""."""
        if _relationships_part(part) not in self:
            return []
        found = []
        for element in self.tree(_relationships_part(part)):
            if element.get("TargetMode") != "External":
                found.append(_relationship(part, *(element.get(name, "") for name in ("Id", "Type", "Target"))))
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self.relationships(part) if link.kind == kind and link.part in self]

    def relate(self, part: str, kind: str, target: str, wanted_id: str | None = None) -> str:
        """Returns the id of the new relationship."""
        if _relationships_part(part) not in self:
            self.put(_relationships_part(part), [_NO_RELATIONSHIPS])
            types = self.edit(_CONTENT_TYPES)
            if types.find("{*}Default[@Extension='rels']") is None:  # older LibreOffice lists each part instead
                types.insert(0, new_child(types, "Default", Extension="rels", ContentType=_RELATIONSHIPS_TYPE))
        root = self.edit(_relationships_part(part))
        taken = {element.get("Id") for element in root}
        new_id = wanted_id or next(f"rId{number}" for number in itertools.count(1) if f"rId{number}" not in taken)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        new_child(root, "Relationship", Id=new_id, Type=f"{RELATIONSHIPS}/{kind}", Target=relative)
        return new_id

    def unrelate(self, part: str, relationship_id: str | None = None) -> None:
        """Drops one relationship of a part, or all of them."""
        if relationship_id is None:
            self.remove(_relationships_part(part))
            return
        root = self.edit(_relationships_part(part))
        root[:] = [element for element in root if element.get("Id") != relationship_id]

    def reachable(self, start: str = "") -> set[str]:
        found, waiting = set(), [start]
        while waiting:
            for link in self.relationships(waiting.pop()):
                if _key(link.part) not in found:
                    found.add(_key(link.part))
                    waiting.append(link.part)
        return found

    def to_bytes(self) -> bytes:
        """Parts that did not change are copied still packed: that is quick, and they need not even be readable."""
        for key, root in list(self._trees.items()):
            self.put(key, [serialise(root)])
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for key, original in self._entries.items():
                entry = copy.copy(original)
                entry.flag_bits &= ~_SIZES_FOLLOW_DATA
                entry.extra, entry.header_offset = b"", output.tell()
                output.write(entry.FileHeader())
                output.write(self._packed[key] if key in self._packed else self._still_packed(original))
                archive.filelist.append(entry)
            archive.start_dir = output.tell()
        return output.getvalue()

    def _still_packed(self, entry: zipfile.ZipInfo) -> memoryview:
        name_bytes, extra_bytes = struct.unpack_from("<HH", self._content, entry.header_offset + _HEADER_BYTES - 4)
        start = entry.header_offset + _HEADER_BYTES + name_bytes + extra_bytes
        return memoryview(self._content)[start : start + entry.compress_size]

    def _drop_content_type(self, part: str) -> None:
        if self.content_type(part):
            root = self.edit(_CONTENT_TYPES)
            root[:] = [element for element in root if _key(element.get("PartName", "")) != _key(part)]


@lru_cache(maxsize=4096)  # each look for a sheet goes through all of the workbook's
def _relationship(part: str, identifier: str, kind: str, target: str) -> Relationship:
    path = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
    return Relationship(identifier, kind.rpartition("/")[2], posixpath.normpath(path).lstrip("/"))


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _relationships_part(part: str) -> str:
    return re.sub(r"([^/]*)$", r"_rels/\1.rels", part, count=1)
