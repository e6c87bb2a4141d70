"""Parts a NEXUS text into its blocks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from alnwright.formats.nexus import syntax
from alnwright.formats.nexus.syntax import Command, setting

NUCLEIC = (b"DNA", b"RNA", b"NUCLEOTIDE")
_OF_SEQUENCES = (*NUCLEIC, b"PROTEIN", b"MIXED", b"")
_FINAL_END = re.compile(rb"(?<=\s)[ \t]*(END|ENDBLOCK)\s*;\Z", re.IGNORECASE)
_END_REACH = 200
"""How far back from its ';' the END of a block is looked for."""
_LINKED_TAXA = re.compile(rb"\bTAXA\s*=", re.IGNORECASE)


@dataclass(eq=False)
class Block:
    name: bytes = b""
    commands: list[Command] = field(default_factory=list)

    def text_of(self, name: bytes, text: bytes) -> bytes:
        return next((text[each.body : each.stop] for each in self.commands if each.name == name), b"")

    def objection(self, text: bytes) -> str:
        """Why its matrix is no alignment; empty if it is one."""
        form = self.text_of(b"FORMAT", text)
        datatype = (setting(form, b"DATATYPE") or b"").upper().partition(b"(")[0]
        if self.name not in (b"DATA", b"CHARACTERS") or not self.text_of(b"MATRIX", text):
            return "has no DATA or CHARACTERS block with a matrix"
        if datatype not in _OF_SEQUENCES:
            return f"holds {datatype.decode(errors='replace')} characters, not sequences"
        for option in (b"TRANSPOSE", b"NOLABELS"):
            if setting(form, option) is not None:
                return f"has a matrix with {option.decode()}, which Alnwright does not read"
        return ""


def blocks_of(text: bytes) -> list[Block]:
    """What stands between blocks is one without a name."""
    blocks = [Block()]
    for command in _commands(text):
        if command.name == b"BEGIN":
            blocks.append(Block(text[command.body : command.stop].strip(b" \t\r\n;").upper()))
        blocks[-1].commands.append(command)
        if command.name in (b"END", b"ENDBLOCK"):
            blocks.append(Block())
    return blocks


def _commands(text: bytes) -> Iterator[Command]:
    """A matrix without its ';' runs into the END of its block. If the block goes on, E, N and D are residues."""
    commands = list(syntax.commands(text))
    next_names = [*(command.name for command in commands[1:]), b""]
    for command, next_name in zip(commands, next_names, strict=True):
        may_hold_end = command.name == b"MATRIX" and next_name in (b"BEGIN", b"")
        if may_hold_end and (
            end := _FINAL_END.search(text, max(command.body, command.stop - _END_REACH), command.stop)
        ):
            yield command._replace(stop=end.start())
            yield Command(end[1].upper(), end.start(), end.end(1), command.stop)
        else:
            yield command


def taxa_of(own: Block, blocks: list[Block], text: bytes) -> Block | None:
    """The TAXA block that a matrix is linked to, or else the last one above it."""
    above = [block for block in blocks[: blocks.index(own)] if block.name == b"TAXA"]
    link = own.text_of(b"LINK", text)
    if linked := _LINKED_TAXA.search(link):
        title = _title_key(link[linked.end() :])
        above = [block for block in above if _title_key(block.text_of(b"TITLE", text)) == title] or above
    return above[-1] if above else None


def _title_key(text: bytes) -> str:
    word = syntax.WORD.search(text)
    return syntax.taxon_key(syntax.unquoted(word[0]).decode("latin-1")) if word else ""
