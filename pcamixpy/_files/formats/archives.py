"""A table inside a .gz, .bz2, .xz or .zip file."""

import bz2
import gzip
import lzma
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from pcamixpy._files import limits
from pcamixpy._shared.messages import listing

_UNPACKERS: dict[str, Any] = {".bz2": bz2.BZ2Decompressor, ".xz": lzma.LZMADecompressor}
ENDINGS = (*_UNPACKERS, ".gz", ".zip")
_BLOCK = 1 << 22
_UNIT = "bytes or more once unpacked"
# A gzip file has a header and a footer of this many bytes, and packs by this ratio at most.
_GZIP_FRAME, _GZIP_RATIO = 18, 1040


@contextmanager
def unpacked(
    path: Path, ending: str, member: Any, tables: Collection[str]
) -> Iterator[tuple[Path, Any]]:
    """Unpack the table to a temporary file, and give `member` back unless it named that.

    In a zip, the table is `member` or ends as `tables` do.
    """
    limit = limits.unpacked_limit(path.stat().st_size)
    name = path.stem if path.suffix.lower() in ENDINGS else path.name
    stream: Any
    with ExitStack() as stack:
        if ending == ".zip":
            archive = stack.enter_context(zipfile.ZipFile(path))
            chosen = _choose(archive, member, tables)
            limits.check_size(path, chosen.file_size, limit, _UNIT)
            name = chosen.filename
            stream = stack.enter_context(archive.open(chosen))
            if member in (name, PurePosixPath(name).name):
                member = None
        elif ending == ".gz":
            limits.check_size(path, _stated_size(path), limit, _UNIT)
            stream = stack.enter_context(gzip.open(path))
        else:
            stream = stack.enter_context(path.open("rb"))

        blocks = iter(partial(stream.read, _BLOCK), b"")
        if ending in _UNPACKERS:
            blocks = _streams(blocks, _UNPACKERS[ending])
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        target = Path(folder, f"table{Path(name).suffix}")
        with target.open("wb") as file:
            for block in blocks:
                limits.check_size(path, file.tell() + len(block), limit, _UNIT)
                file.write(block)
        yield target, member


def _streams(blocks: Iterator[bytes], new_unpacker: Any) -> Iterator[bytes]:
    """Unpack every stream. Python's own readers stop quietly at padding, or at a damaged one."""
    unpacker = None
    for packed in blocks:
        while packed or (unpacker and not unpacker.needs_input):
            if unpacker is None:
                packed = packed.lstrip(b"\0")
                if not packed:
                    break
                unpacker = new_unpacker()
            yield unpacker.decompress(packed, _BLOCK)
            packed = b""
            if unpacker.eof:
                packed = unpacker.unused_data
                unpacker = None
    if unpacker is not None:
        raise EOFError("it is incomplete")


def _stated_size(path: Path) -> int:
    """Read the size that ends a gzip file, unless the file is cut short and that is nonsense."""
    packed_size = path.stat().st_size
    if packed_size < _GZIP_FRAME:
        return 0
    with path.open("rb") as file:
        file.seek(-4, 2)
        size = int.from_bytes(file.read(), "little")
    return size if size < _GZIP_RATIO * packed_size else 0


def _likely_tables(
    archive: zipfile.ZipFile, member: Any, tables: Collection[str]
) -> list[PurePosixPath]:
    """List the files of the name asked for, or else with a table's ending, or else all."""
    names = [PurePosixPath(info.filename) for info in archive.infolist() if not info.is_dir()]
    visible = [name for name in names if not name.name.startswith(".")]
    asked = [name for name in visible if name.name == member]
    return asked or [name for name in visible if name.suffix.lower() in tables] or visible


def _choose(archive: zipfile.ZipFile, member: Any, tables: Collection[str]) -> zipfile.ZipInfo:
    if member in archive.namelist():
        return archive.getinfo(member)
    likely = _likely_tables(archive, member, tables)
    if len(likely) == 1:
        # `member` may name a sheet of the one table, but text has no sheets.
        has_no_sheets = likely[0].suffix.lower() in (".csv", ".tsv")
        if member in (None, likely[0].name) or not has_no_sheets:
            return archive.getinfo(str(likely[0]))
    held = listing(map(str, likely)) or "no file"
    if member is not None:
        held += f", and no {member!r}"
    raise ValueError(f"The archive holds {held}. Pass the table's name as sheet=.")
