"""The left margin of a line of symbols: its label, and the white space up to the first symbol."""

from alnwright.formats.layout.lines import Gap, Style


def padded(label: bytes, lead: bytes, gap: Gap) -> bytes:
    """A label that is too long takes the indent, and only then pushes the symbols on."""
    if isinstance(gap, bytes):
        return lead + label + gap
    lead = lead[: max(0, gap - 1 - len(label))]
    return (lead + label).ljust(gap - 1) + b" "


def labelled(style: Style, head: bytes, label: str, plain: bytes, gap: Gap | None = None) -> Style:
    """The style of symbols that come after `head`, which spells `label`; a writer would spell it as `plain`.

    Unless a `gap` is given, the symbols keep their text column, or else their tabs.
    """
    margin = head + style.lead
    lead = margin[: len(margin) - len(margin.lstrip())]
    space = margin[len(margin.rstrip()) :]
    if gap is None:
        gap = space if space.strip(b" ") else len(margin)
    is_plain = margin == (padded(plain, lead, gap) if style.n_symbols else lead + plain)
    return style._replace(lead=lead, gaps=(gap,), spelling=None if is_plain else (label, margin))


def described(name: str, description: str | None) -> str:
    """The label that Kalign gives a row: all of its FASTA title."""
    return f"{name} {description}" if description else name
