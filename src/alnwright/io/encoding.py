"""Text encodings: recognising one, and writing in it again."""

import codecs
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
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
    is_doubtful: bool = field(default=False, compare=False)
    """Whether some bytes were not UTF-8, so that the codec is a guess or does not fit them."""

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
            return Encoding(codec, mark, is_doubtful=codec == "utf-8" and not _decodes(raw, codec))
    even, odd = raw[0:64:2], raw[1:64:2]
    for text, zeros, codec in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if len(raw) >= 8 and 0 not in text and zeros.count(0) > 0.8 * len(zeros):
            return Encoding(codec)
    if raw.isascii() or _decodes(raw, "utf-8"):
        return Encoding()
    if _is_mostly_utf8(raw):
        return Encoding(is_doubtful=True)
    return Encoding("cp1252" if _decodes(raw, "cp1252") else "latin-1", is_doubtful=True)


def _is_mostly_utf8(raw: bytes) -> bool:
    """Text in a code page hardly ever holds a valid sequence by chance, so as many as there are stray bytes suffice."""
    balance = 0
    for text in _decoded_steps(raw, "utf-8", "surrogateescape"):
        if not text.isascii():
            n_stray = len(text) - len(text.encode(errors="ignore").decode())
            n_valid = len(text) - len(text.encode("ascii", "ignore")) - n_stray
            balance += n_valid - n_stray
    return balance >= 0


def first_stray_byte(data: bytes) -> int:
    """The offset of the first that is not UTF-8."""
    offset = 0
    for text in _decoded_steps(data, "utf-8", "surrogateescape"):
        try:
            offset += len(text.encode())
        except UnicodeEncodeError as error:
            return offset + len(text[: error.start].encode())
    return 0


def _decoded_steps(raw: bytes, codec: str, errors: str = "strict") -> Iterator[str]:
    return codecs.iterdecode((raw[start : start + _STEP] for start in range(0, len(raw), _STEP)), codec, errors)


def _decodes(raw: bytes, codec: str) -> bool:
    try:
        for _ in _decoded_steps(raw, codec):
            pass
    except UnicodeDecodeError:
        return False
    return True
