"""ZIP archives, workbooks among them, opened within the limits."""

import copy
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from scoring.formats import limits
from scoring.formats.errors import DAMAGED, ReadError
from scoring.language import Sentence

_ALWAYS_SAFE = 64 * limits.MEGABYTE


@contextmanager
def unpacking() -> Iterator[None]:
    """Turn the many errors of a damaged archive into one."""
    try:
        yield
    except ReadError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ):
        raise ReadError(DAMAGED) from None


def open_archive(data: bytes) -> zipfile.ZipFile:
    """The declared sizes can be trusted, because `zipfile` never unpacks more than they say."""
    with unpacking():
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    unpacked = sum(member.file_size for member in members)
    allowed = min(limits.UNPACKED_BYTES, max(_ALWAYS_SAFE, limits.PACKING_RATIO * len(data)))
    limits.check_archive(len(members), unpacked, allowed)
    if any(member.flag_bits & 1 for member in members):
        raise protected()
    return archive


def remains(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """As much of a damaged member as unpacks. It may tell whose it was, but gives no figures."""
    unchecked = copy.copy(member)
    del unchecked.CRC
    found = bytearray()
    with suppress(ReadError), unpacking(), archive.open(unchecked) as file:
        while piece := file.read(4096):
            found += piece
    return bytes(found)


def protected() -> ReadError:
    return ReadError(
        Sentence("file.password", "The file is protected by a password. Save it without one.")
    )
