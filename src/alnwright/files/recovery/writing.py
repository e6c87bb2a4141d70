"""Keeps one recovery copy up to date. Only what is new is written, so the time does not grow with the alignment."""

import json
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from alnwright.files.recovery.facts import Facts
from alnwright.files.recovery.frames import Frame, add_frames, write_frames
from alnwright.files.recovery.steps import Step, step_pieces
from alnwright.formats.layout.original import MOST_IN_MEMORY, KeptText, Original

SUFFIX = ".unsaved"
_SLACK_BYTES = 16 << 20


class Snapshot(NamedTuple):
    """The unsaved work of a document. Nothing in it changes, so another thread may take its time."""

    facts: Facts
    originals: dict[int, Original]
    """By the index of the alignment."""
    steps: list[Step]


def text_path(copy: Path, number: int) -> Path:
    """A large text has a file of its own, so that edits need not wait for it."""
    return copy.with_suffix(f".{number}.text")


def _json_frame(kind: str, content: object) -> Frame:
    return Frame(kind, [json.dumps(content).encode()])


class CopyWriter:
    """Its methods return at once; two threads of its own do the writing, one for the edits and one for large texts."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._for_edits, self._for_texts = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._is_closed = threading.Event()
        self._numbers: dict[KeptText, int] = {}
        self._large_texts: dict[KeptText, Future[None]] = {}
        self._forget()

    def _forget(self) -> None:
        self._name, self._length, self._n_undone_bytes = "", 0, 0
        self._texts: set[KeptText] = set()
        self._indices: set[int] = set()
        self._steps: list[tuple[Step, int]] = []
        """Those in the copy, each with its size."""

    def write(self, snapshot: Snapshot) -> Future[None]:
        """The future raises OSError."""
        return self._for_edits.submit(self._write, snapshot)

    def delete(self) -> Future[None]:
        """Large texts stay for the next edit."""
        return self._for_edits.submit(self._delete)

    @property
    def text_futures(self) -> list[Future[None]]:
        return list(self._large_texts.values())

    def close(self) -> None:
        """Delete all, and wait for that."""
        self._is_closed.set()
        self.delete()
        self._for_edits.shutdown()
        self._for_texts.shutdown(cancel_futures=True)
        for text in self._large_texts:
            with suppress(OSError):
                text_path(self.path, self._numbers[text]).unlink()

    def _delete(self) -> None:
        self._forget()
        with suppress(OSError):
            self.path.unlink()

    def _write(self, snapshot: Snapshot) -> None:
        is_wasteful = self._n_undone_bytes > max(_SLACK_BYTES, self._length // 2)
        try:
            if self._length and self.path.exists() and not is_wasteful:
                self._length = add_frames(self.path, self._name, self._length, self._new_frames(snapshot))
            else:
                self._forget()
                self._name = _label(snapshot.facts)
                self._length = write_frames(self.path, self._name, self._new_frames(snapshot))
        except BaseException:
            self._forget()
            raise

    def _new_frames(self, snapshot: Snapshot) -> Iterator[Frame]:
        for index, original in snapshot.originals.items():
            if original.text not in self._texts:
                yield from self._text_frames(original.text)
            if index not in self._indices:
                self._indices.add(index)
                place = {"index": index, "text": self._numbers[original.text], "member": original.member}
                yield Frame("alignment", [json.dumps(place).encode() + b"\n", original.ids.astype("<i8").tobytes()])
        n_kept = 0
        while n_kept < min(len(self._steps), len(snapshot.steps)) and self._steps[n_kept][0] is snapshot.steps[n_kept]:
            n_kept += 1
        if n_kept < len(self._steps):
            self._n_undone_bytes += sum(size for _, size in self._steps[n_kept:])
            del self._steps[n_kept:]
            yield _json_frame("keep", n_kept)
        for step in snapshot.steps[n_kept:]:
            pieces = step_pieces(step)
            self._steps.append((step, sum(map(len, pieces))))
            yield Frame("step", pieces)
        yield _json_frame("facts", asdict(snapshot.facts))

    def _text_frames(self, text: KeptText) -> Iterator[Frame]:
        self._texts.add(text)
        number, is_apart = self._numbers.setdefault(text, len(self._numbers)), text.size > MOST_IN_MEMORY
        described = {"number": number, "checksum": text.checksum, "first_line": text.first_line, "is_apart": is_apart}
        yield _json_frame("text", described | {"codec": text.encoding.codec, "mark": text.encoding.mark.hex()})
        if not is_apart:
            yield from (Frame("bytes", [chunk]) for chunk in text.chunks())
        elif text not in self._large_texts or self._large_texts[text].done():
            self._large_texts[text] = self._for_texts.submit(self._write_text, text, text_path(self.path, number))

    def _write_text(self, text: KeptText, path: Path) -> None:
        def frames() -> Iterator[Frame]:
            for chunk in text.chunks():
                if self._is_closed.is_set():
                    raise InterruptedError
                yield Frame("bytes", [chunk])

        if not path.exists():
            write_frames(path, "", frames())


def _label(facts: Facts) -> str:
    """For the offer to restore. Every family's file is called SEED, so its folder is named too."""
    return f"{Path(facts.path).parent.name}/{facts.name}" if facts.family and facts.path else facts.name
