"""A file's bytes and text, in whatever encoding it was saved."""

import codecs
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, megabytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (large := path.stat().st_size > megabytes * 10**6) else file.read(megabytes * 10**6 + 1)
    except OSError as error:
        raise ValueError(f"can't read {path}: {error.strerror}") from None
    if large or len(data) > megabytes * 10**6:
        raise ValueError(f"{path} is too large: the limit is {megabytes} MB")
    return data


def decode(data: bytes) -> str:
    """UTF-16 or UTF-32 by its mark or its zeros; else UTF-8; else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return data.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
