"""Text encodings: recognising one, and writing in it again."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_STEP = 1 << 22


@dataclass(frozen=True)
class Encoding:
    """Readers and writers work on bytes in which ASCII is itself. UTF-16 and UTF-32 pass through UTF-8 for that."""

    codec: str = "utf-8"
    mark: bytes = b""

    @property
    def is_wide(self) -> bool:
        return self.codec.startswith(("utf-16", "utf-32"))

    @cached_property
    def working_codec(self) -> str:
        return "utf-8" if self.is_wide else self.codec

    def decode(self, text: bytes) -> str:
        return text.decode(self.working_codec, "surrogateescape")

    def encode(self, text: str) -> bytes:
        """Raises UnicodeEncodeError for a character that the encoding lacks."""
        return text.encode(self.working_codec, "surrogateescape")

    def encode_each(self, texts: Iterable[str]) -> Iterator[bytes]:
        return map(str.encode, texts, repeat(self.working_codec), repeat("surrogateescape"))

    def file_bytes(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Turn working bytes into those of the file."""
        yield self.mark
        if self.is_wide:
            chunks = (text.encode(self.codec) for text in codecs.iterdecode(chunks, "utf-8", "replace"))
        yield from chunks


def working_bytes(raw: bytes) -> tuple[bytes, Encoding]:
    """Recognise the encoding and return the text without its byte-order mark. May raise UnicodeDecodeError."""
    encoding = _recognise(raw)
    data = raw[len(encoding.mark) :]
    return (data.decode(encoding.codec).encode() if encoding.is_wide else data), encoding


def _recognise(raw: bytes) -> Encoding:
    for mark, codec in _MARKS:
        if raw.startswith(mark):
            return Encoding(codec, mark)
    even, odd = raw[0:64:2], raw[1:64:2]
    for text, zeros, codec in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if len(raw) >= 8 and 0 not in text and zeros.count(0) > 0.8 * len(zeros):
            return Encoding(codec)
    if raw.isascii():
        return Encoding()
    return Encoding(next((codec for codec in ("utf-8", "cp1252") if _decodes(raw, codec)), "latin-1"))


def _decodes(raw: bytes, codec: str) -> bool:
    try:
        for _ in codecs.iterdecode((raw[start : start + _STEP] for start in range(0, len(raw), _STEP)), codec):
            pass
    except UnicodeDecodeError:
        return False
    return True
