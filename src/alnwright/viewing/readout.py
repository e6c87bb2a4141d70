"""Words for what a cell holds, for the status line and tooltips."""

import math

import numpy as np

from alnwright.analysis.statistics.broken_pairs import broken_mask
from alnwright.analysis.statistics.pair_support import BASE_INDEX, IS_CANONICAL, G, U
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.tracks import USUAL_TAGS
from alnwright.base.extras import BIOTITE
from alnwright.base.tables import number_cell
from alnwright.base.wording import printable
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import residue_name
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.consensus_structure import MAIN_TAG, is_helical_tag
from alnwright.model.line_matrix import LineKind
from alnwright.model.modeller_letters import MEANINGS
from alnwright.model.nucleotides import CAN_PAIR
from alnwright.model.ranges import split_name
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, PAD
from alnwright.motifs.hits import Hit
from alnwright.motifs.overlay import Overlay
from alnwright.viewing.partners import Partner, partners_of
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import OLD_ROW
from alnwright.viewing.structure_marks import structure_marks

_SEPARATOR = "   ·   "


def status_text(scene: Scene, line_kind: LineKind, position: int, column: int, atom_files: AtomFiles) -> str:
    alignment = scene.alignment
    row = alignment.row_of(line_kind, position)
    words = [f"column {column + 1:,}"]
    if row is not None:
        words = [split_name(alignment.names[row])[0], *words, _residue(alignment, row, column)]
        words += _in_structure(alignment, row, column, atom_files)
    if line_kind is not LineKind.SEQUENCES:
        words.append(_track_value(scene, line_kind, position, column))
    else:
        cells = alignment.residue_tracks.cells
        marked = [track for track in alignment.tracks_of(position).tolist() if not IS_GAP[cells[track, column]]]
        words += [_track_value(scene, LineKind.RESIDUE_TRACKS, track, column) for track in marked]
        words += filter(None, (measured_value(scene, position, tag, column) for tag in scene.measured_tags(position)))
    for partner in partners_of(scene, line_kind, position, column):
        if row is not None:
            words.append(_partner_base(alignment, row, column, partner))
        is_own_track = (partner.line_kind, partner.position) == (line_kind, position)
        if about_columns := _column_pair(scene, column, partner, names_partner=not is_own_track):
            words.append(about_columns)
    if scene.overlay and row is not None:
        words += [
            f"motif {hit.motif} p={number_cell(hit.pvalue, '.2g', '?')}"
            for hit in scene.overlay.at(alignment.row_id(row), column)
        ]
    return printable(_SEPARATOR.join(words))


def cell_tooltip(scene: Scene, line_kind: LineKind, position: int, column: int) -> str | None:
    """Only hits, marks and marked track cells have one, so that resting the mouse on the grid hides nothing."""
    item = int(scene.alignment.matrices[line_kind].ids[position])
    if scene.review and (changes := scene.review.texts(scene.alignment, item, column)):
        return "\n".join(changes)
    if line_kind is not LineKind.SEQUENCES:
        if IS_GAP[scene.alignment.matrices[line_kind].cells[position, column]]:
            return None
        return f"{scene.track_kind(line_kind, position).title}\n{_track_value(scene, line_kind, position, column)}"
    texts = [mark.text for mark in structure_marks(scene) if mark.row == position and column in mark.columns]
    if overlay := scene.overlay:
        texts += [hit_text(hit, overlay) for hit in overlay.at(scene.alignment.row_id(position), column)]
    return "\n\n".join(texts) or None


def measured_value(scene: Scene, row: int, tag: str, column: int) -> str:
    symbol = chr(scene.structures.track(scene.alignment, row, tag)[column])
    meaning = track_kind_for(tag, scene.alignment.alphabet).meaning(symbol)
    return f"{tag} {symbol}: {meaning}" if meaning else ""


def virtual_tooltip(scene: Scene, row: int, tag: str) -> str:
    if tag == OLD_ROW:
        return "The row in the version under review, without any columns that have gone"
    match = scene.structures.matches.get(scene.alignment.row_id(row))
    source = match.coordinates.name if match else "the structure"
    if tag in USUAL_TAGS and not BIOTITE.is_installed:
        source += f"\nWhat is X here needs {BIOTITE.package}: pip install {BIOTITE.package}"
    return f"{track_kind_for(tag, scene.alignment.alphabet).title}, from {source}\nIt is shown, and not saved."


def line_tooltip(scene: Scene, line_kind: LineKind, position: int) -> str:
    alignment = scene.alignment
    if line_kind is not LineKind.SEQUENCES:
        return f"{alignment.describe(line_kind, position)}\n{scene.track_kind(line_kind, position).title}"
    notes = alignment.notes_of(alignment.row_id(position))[:8]
    lines = [alignment.names[position], *(f"{note.tag}  {note.text[:160]}" for note in notes)]
    if organism := alignment.known_organism(position):
        lines.insert(1, organism)
    if scene.review:
        lines += scene.review.texts(alignment, alignment.row_id(position))[:8]
    if scene.has_old_scores:
        lines.append("The score is outdated: the alignment has been edited since.")
    return "\n".join(lines)


def _residue(alignment: Alignment, row: int, column: int) -> str:
    cells = alignment.sequences.cells[row]
    symbol = chr(cells[column])
    count = int(np.count_nonzero(alignment.is_residue[cells[: column + 1]]))
    span = split_name(alignment.names[row])[1]
    number = span.number(count - 1) if span else count
    if alignment.is_residue[cells[column]]:
        special = MEANINGS.get(symbol) if alignment.dot_is_residue else None
        return f"{special.title if special else residue_name(symbol, alignment.alphabet)} {number}"
    if cells[column] == PAD:
        return "past the end of the row"
    if symbol == CHAIN_BREAK:
        what = "chain break"
    elif IS_GAP[cells[column]]:
        what = "gap"
    else:
        what = repr(symbol)
    return f"{what} after {number}" if count else what


def _partner_base(alignment: Alignment, row: int, column: int, partner: Partner) -> str:
    """What the row has there, and whether that pairs."""
    cells = alignment.sequences.cells[row : row + 1]
    here, there = cells[0, [column, partner.column]].tolist()
    base = f"partner {_residue(alignment, row, partner.column)}"
    bases = f"{chr(here)}–{chr(there)}".upper()
    has_gap = IS_GAP[here] or IS_GAP[there]
    if not is_helical_tag(alignment.matrices[partner.line_kind].labels[partner.position]):
        return base if has_gap else f"{base} ({bases} contact)"
    if broken_mask(cells, np.array([sorted((column, partner.column))]))[0, 0]:
        return f"{base} (broken pair)" if has_gap else f"{base} ({bases} cannot pair)"
    if not CAN_PAIR[here, there]:
        return base
    if not IS_CANONICAL[BASE_INDEX[here], BASE_INDEX[there]]:
        return f"{base} ({bases} may pair)"
    is_wobble = {BASE_INDEX[here], BASE_INDEX[there]} == {G, U}
    return f"{base} ({bases} {'wobble' if is_wobble else 'pair'})"


def _column_pair(scene: Scene, column: int, partner: Partner, names_partner: bool) -> str:
    """What holds for all rows. A track's own value names the partner already."""
    words = []
    if names_partner:
        tag = scene.alignment.matrices[partner.line_kind].labels[partner.position]
        words.append(f"pairs with {partner.column + 1:,}" + ("" if tag == MAIN_TAG else f" in {tag}"))
    support = scene.pair_support()
    if support and support.partners[column] == partner.column and partner.line_kind is LineKind.COLUMN_TRACKS:
        canonical = support.canonical_fraction()[column]
        words.append(
            f"{canonical:.0%} canonical, covariation {support.covariation()[column]:.2f} (no test of significance)"
        )
    return ": ".join(words)


def _in_structure(alignment: Alignment, row: int, column: int, atom_files: AtomFiles) -> list[str]:
    match = atom_files.match(alignment, row)
    cells = alignment.sequences.cells[row]
    if match is None or not match.found or not alignment.is_residue[cells[column]]:
        return []
    residue = match.residue(int(np.count_nonzero(alignment.is_residue[cells[:column]])))
    return [f"{match.coordinates.name} {residue or 'has no coordinates for it'}"]


def _track_value(scene: Scene, line_kind: LineKind, position: int, column: int) -> str:
    matrix = scene.alignment.matrices[line_kind]
    kind = scene.track_kind(line_kind, position)
    code = int(matrix.cells[position, column])
    meaning = kind.meaning(chr(code))
    if kind.paired:
        base_pairs = parse_wuss(matrix.cells[position].tobytes())
        if base_pairs.partners[column] != UNPAIRED:
            meaning = f"{meaning} with column {base_pairs.partners[column] + 1:,}"
        elif base_pairs.unmatched[column]:
            meaning = "has no partner"
    if not kind.allowed[code]:
        meaning = "not a symbol of this track"
    elif meaning is None and IS_GAP[code]:
        meaning = "no annotation"
    value = f"{matrix.labels[position]} {'' if code == PAD else chr(code)}".strip()
    return f"{value}: {meaning}" if meaning else value


def hit_text(hit: Hit, overlay: Overlay) -> str:
    strand = f", {'reverse' if hit.is_reverse else 'forward'} strand" if overlay.finder.stranded else ""
    score = "" if math.isnan(hit.score) else f", score {hit.score:.2f}"
    lines = [
        f"Motif {hit.motif}  {overlay.motifs[hit.motif].name}".strip(),
        f"Residues {hit.start}–{hit.end} of the row{strand}",
    ]
    return "\n".join([*lines, f"p-value {number_cell(hit.pvalue, '.3g', 'not given')}{score}", *hit.remarks])
