"""A table inside a .gz, .bz2, .xz or .zip file."""

import bz2
import gzip
import lzma
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from .._messages import listing
from . import limits

_OPENERS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
ENDINGS = (*_OPENERS, ".zip")
_BLOCK = 1 << 22
_UNIT = "bytes or more once unpacked"


@contextmanager
def unpacked(path: Path, member: Any, tables: Collection[str]) -> Iterator[Path]:
    """Unpack the table to a temporary file. In a zip, it is `member` or ends as `tables` do."""
    limit = limits.unpacked_limit(path.stat().st_size)
    with ExitStack() as stack:
        if path.suffix.lower() == ".zip":
            archive = stack.enter_context(zipfile.ZipFile(path))
            chosen = _choose(archive, member, tables)
            name, size, stream = chosen.filename, chosen.file_size, archive.open(chosen)
        else:
            name, size, stream = path.stem, _stated_size(path), _OPENERS[path.suffix.lower()](path)
        stack.enter_context(stream)
        limits.check_size(path, size, limit, _UNIT)
        target = Path(
            stack.enter_context(tempfile.TemporaryDirectory()), f"table{Path(name).suffix}"
        )
        with target.open("wb") as file:
            while block := stream.read(_BLOCK):
                limits.check_size(path, file.tell() + len(block), limit, _UNIT)
                file.write(block)
        yield target


def _stated_size(path: Path) -> int:
    """Read the size that ends a gzip file, unless the file is cut short and that is nonsense."""
    if path.suffix.lower() != ".gz" or path.stat().st_size < 18:
        return 0
    with path.open("rb") as file:
        file.seek(-4, 2)
        size = int.from_bytes(file.read(), "little")
    return size if size < 1040 * path.stat().st_size else 0  # the most that gzip can pack


def _choose(archive: zipfile.ZipFile, member: Any, tables: Collection[str]) -> zipfile.ZipInfo:
    if member in archive.namelist():
        return archive.getinfo(member)
    names = [PurePosixPath(info.filename) for info in archive.infolist() if not info.is_dir()]
    names = [name for name in names if not name.name.startswith(".")]
    likely = [name for name in names if name.suffix.lower() in tables] or names
    if len(likely) != 1:
        held = listing(map(str, likely)) or "no file"
        raise ValueError(f"The archive holds {held}. Pass the table's name as sheet=.")
    return archive.getinfo(str(likely[0]))
