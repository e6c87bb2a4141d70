"""Makes unsaved work again from a recovery copy of any version."""

import io
import json
import zlib
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from alnwright.base.errors import FormatError, Severity
from alnwright.base.progress import Progress, no_progress
from alnwright.files.catalogue import Catalogue
from alnwright.files.catalogued import CataloguedFile
from alnwright.files.checking import problems_of
from alnwright.files.recovery.facts import Facts, fingerprint_from, rejoin_family
from alnwright.files.recovery.frames import DamagedCopyError, read_first_line, read_frames
from alnwright.files.recovery.steps import Renumbering, Step, read_step
from alnwright.files.recovery.writing import text_path
from alnwright.files.whole import AlignmentFile, Origin, parse
from alnwright.formats.layout.original import ids_in_order
from alnwright.formats.layout.record import Record
from alnwright.formats.registry import FORMATS
from alnwright.io.compression import COMPRESSIONS, Compression, compression_for
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import stamp_of
from alnwright.io.source import Source, make_source, open_source, open_stream
from alnwright.model.alphabet import Alphabet
from alnwright.model.edit.primitives import Reversal, perform
from alnwright.model.symbols import Indices

_NONSENSE = (ValueError, TypeError, LookupError, OverflowError)


class Restored(NamedTuple):
    file: AlignmentFile
    facts: Facts
    steps: list[tuple[Step, Reversal]]
    """Those that have been made again, each with what undoes it."""
    edited: set[int]
    """The indices of the alignments that differ from the file."""
    warning: str = ""
    """Says what is or may be missing."""


class Label(NamedTuple):
    name: str
    time: float


def label_of(copy: Path) -> Label:
    """As much as can be told, however damaged the copy is. Raises OSError."""
    name = copy.name
    with copy.open("rb") as stream:
        try:
            name = str(read_first_line(stream).get("name", name))
        except DamagedCopyError:
            name = f"the copy {name}"
    return Label(name, copy.stat().st_mtime)


def restore(copy: Path, progress: Progress = no_progress) -> Restored:
    """Raises FormatError."""
    try:
        with copy.open("rb") as stream:
            head = read_first_line(stream)
            if head["version"] == 1:
                return _from_version_1(head, stream.read(), progress)
        return _from_frames(copy, progress)
    except DamagedCopyError as error:
        cause = str(error)
    except FormatError as error:
        cause = f"holds no alignment that can be read ({error.cause})"
    except OSError as error:
        cause = f"cannot be read ({error.strerror or error})"
    except _NONSENSE:
        cause = "is damaged"
    raise FormatError(str(copy), None, f"the recovery copy {cause}; it is left where it is")


class _Place(NamedTuple):
    text: int
    member: int
    ids: Indices


@dataclass
class _Contents:
    """What the frames say, up to the last facts that are whole."""

    facts: Facts | None = None
    texts: dict[int, tuple[dict[str, Any], list[bytes]]] = field(default_factory=dict)
    places: dict[int, _Place] = field(default_factory=dict)
    steps: list[bytes] = field(default_factory=list)
    damage: DamagedCopyError | None = None

    @classmethod
    def of(cls, copy: Path) -> "_Contents":
        contents, waiting = cls(), []
        try:
            for frame in read_frames(copy):
                waiting.append(frame)
                if frame[0] == "facts":
                    contents._take(waiting)
                    waiting = []
        except DamagedCopyError as error:
            contents.damage = error
        return contents

    def _take(self, frames: list[tuple[str, bytes]]) -> None:
        chunks: list[bytes] = []
        for kind, content in frames:
            if kind == "text":
                described, chunks = json.loads(content), []
                self.texts[described["number"]] = described, chunks
            elif kind == "bytes":
                chunks.append(content)
            elif kind == "alignment":
                line, _, ids = content.partition(b"\n")
                place = json.loads(line)
                self.places[place["index"]] = _Place(place["text"], place["member"], np.frombuffer(ids, "<i8"))
            elif kind == "keep":
                del self.steps[json.loads(content) :]
            elif kind == "step":
                self.steps.append(content)
            else:
                self.facts = Facts(**json.loads(content))


def _from_frames(copy: Path, progress: Progress) -> Restored:
    contents = _Contents.of(copy)
    if (facts := contents.facts) is None:
        raise contents.damage or DamagedCopyError("is empty")
    files = {number: _read_text(copy, facts, contents, number, progress) for number in contents.texts}
    records = {index: files[place.text].records[place.member] for index, place in sorted(contents.places.items())}
    file = next(iter(files.values()))
    if facts.family:
        rejoin_family(file, facts.family)
    steps = _make_again(contents, records, progress)
    for index, alphabet in facts.alphabets:
        records[index].alignment.alphabet = Alphabet(alphabet)
    encodings = {
        index: Encoding() if index in facts.utf8 else files[contents.places[index].text].encoding_of(0)
        for index in records
    }
    if facts.is_catalogued:
        restored = _into_catalogue(file, facts, records, encodings, steps, progress)
    else:
        origin = replace(file.origin, is_excerpt=facts.is_excerpt)
        whole = AlignmentFile(origin, list(records.values()), encodings[0], file.size)
        whole.family = file.family
        restored = Restored(whole, facts, steps, set(records))
    if contents.damage:
        warning = f"The recovery copy {contents.damage}, so the last edits are missing. {restored.warning}"
        return restored._replace(warning=warning.strip())
    return restored


def _read_text(copy: Path, facts: Facts, contents: _Contents, number: int, progress: Progress) -> AlignmentFile:
    described, chunks = contents.texts[number]
    data = _text_apart(text_path(copy, number)) if described["is_apart"] else b"".join(chunks)
    if zlib.crc32(data) != described["checksum"]:
        # If the crash came before a large text was copied, the file that was opened can stand in.
        index = next(index for index, place in contents.places.items() if place.text == number)
        data = _text_on_disk(facts, index, progress)
    if zlib.crc32(data) != described["checksum"]:
        raise DamagedCopyError(f"lacks the text that was opened, and {facts.read_path} has changed since")
    encoding = Encoding(described["codec"], bytes.fromhex(described["mark"]))
    compression = next((each for each in COMPRESSIONS if each.name == facts.compression), None)
    source = Source(facts.read_path, data, encoding, compression, progress, described["first_line"])
    return parse(source, FORMATS[facts.read_format or ""], keeps_original=True)


def _text_apart(path: Path) -> bytes:
    text = io.BytesIO()
    with suppress(OSError, DamagedCopyError):
        text.writelines(content for _, content in read_frames(path))
    return text.getvalue()


def _text_on_disk(facts: Facts, index: int, progress: Progress) -> bytes:
    if stamp_of(facts.read_path) is None:
        return b""
    with suppress(FormatError, IndexError):
        if not facts.is_catalogued:
            return open_source(facts.read_path, progress).data
        catalogue = Catalogue(facts.read_path)
        catalogue.scan(progress, index + 1)
        return catalogue.source(index, progress).data
    return b""


def _make_again(contents: _Contents, records: dict[int, Record], progress: Progress) -> list[tuple[Step, Reversal]]:
    renumberings = {
        index: Renumbering(contents.places[index].ids, ids_in_order(record.alignment), record.alignment.next_id)
        for index, record in records.items()
    }
    made = []
    for number, content in enumerate(contents.steps):
        progress(number / len(contents.steps))
        step = read_step(content, renumberings)
        alignment = records[step.index].alignment
        alignment.next_id = renumberings[step.index].next_id
        if inverse := perform(alignment, step.edits).inverse:
            made.append((step, inverse))
    return made


def _into_catalogue(
    piece: AlignmentFile,
    facts: Facts,
    records: dict[int, Record],
    encodings: dict[int, Encoding],
    steps: list[tuple[Step, Reversal]],
    progress: Progress,
) -> Restored:
    """If the large file has changed since, only the edited alignments, and under no path."""
    on_disk = fingerprint_from(facts.on_disk)
    if facts.path and on_disk and on_disk.fits(facts.path, progress):
        whole = CataloguedFile(facts.path, progress)
        whole.list_all(progress)
        for index, record in records.items():
            whole.catalogue.put(index, record, encodings[index])
        return Restored(whole, facts, steps, set(records))
    indices = {index: place for place, index in enumerate(records)}
    origin = Origin(str(Path(piece.path).with_name(f"edited-from-{facts.name}")), piece.format)
    edited = AlignmentFile(origin, list(records.values()), encodings[min(records)], piece.size)
    alone = replace(facts, path=None, on_disk=None, index=indices.get(facts.index, 0))
    steps = [(replace(step, index=indices[step.index]), inverse) for step, inverse in steps]
    warning = f"{facts.name} has changed since, so only its edited alignments are restored, as a file of their own."
    return Restored(edited, alone, steps, set(indices.values()), warning)


def _from_version_1(head: dict[str, Any], text: bytes, progress: Progress) -> Restored:
    """The first line has the facts, and the rest is the file as it would have been saved."""
    on_disk = ([int(number) for number in head["signature"]], None) if head["signature"] else None
    path = str(head["path"]) if head["path"] else None
    facts = Facts(str(head["name"]), path, FORMATS[head["format"]].name, int(head["index"]), head["time"], on_disk)
    fingerprint_from(on_disk)  # To refuse nonsense here.
    source = make_source(text, path or facts.name, progress)
    source = replace(source, compression=_compression_of(path) if path else None)
    try:
        file = parse(source, keeps_original=True)
    except FormatError:  # A guess is refused where the text has many problems, as unfinished work may.
        file = parse(source, FORMATS[facts.format], keeps_original=True)
    if (members := head.get("members")) is None:
        restored = Restored(file, facts, [], set())
    else:
        records = dict(zip(map(int, members), file.records, strict=True))
        restored = _into_catalogue(file, facts, records, dict.fromkeys(records, file.encoding_of(0)), [], progress)
    return restored._replace(warning=f"{restored.warning} {_doubt(file, text)}".strip())


def _compression_of(path: str) -> Compression | None:
    try:
        with open_stream(path) as stream:
            return stream.compression
    except FormatError:
        return compression_for(path)


def _doubt(file: AlignmentFile, text: bytes) -> str:
    """Version 1 has no checksum, so the signs of a file that is cut short must serve."""
    last = file.n_alignments - 1
    signs = [*file.record(last).findings.problems]
    signs += [problem for problem in problems_of(file, last) if problem.severity is Severity.ERROR]
    if not signs and text.rstrip(b"\0").endswith((b"\n", b"\r", b"//", b"*")):
        return ""
    sign = signs[0].cause if signs else "its last line has no end"
    return f"The recovery copy may be damaged or cut short ({sign}). Compare it with the file before you save."
