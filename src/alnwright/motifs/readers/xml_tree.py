"""XML read safely, with the line of every element kept for messages."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, InputSource

from defusedxml import DefusedXmlException

from alnwright.io.source import Source

Value = TypeVar("Value")


@dataclass(eq=False, slots=True)
class Element:
    source: Source
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def all(self, *path: str) -> Iterator["Element"]:
        """The descendants reached through these tags."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def first(self, *path: str) -> "Element | None":
        return next(self.all(*path), None)

    def value(self, name: str, convert: Callable[[str], Value]) -> Value:
        """A required attribute."""
        if name not in self.attributes:
            raise self.source.error(self.line, f"<{self.tag}> has no {name}")
        try:
            return convert(self.attributes[name])
        except ValueError:
            cause = f"{name} of <{self.tag}> must be a number, not {self.attributes[name]!r}"
            raise self.source.error(self.line, cause) from None


class _TreeBuilder(ContentHandler):
    def __init__(self, source: Source, line: Callable[[], int | None]) -> None:
        super().__init__()
        self._line = line
        self.open = [Element(source, tag="", attributes={}, line=0)]

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        parent = self.open[-1]
        parent.children.append(Element(parent.source, name, dict(attrs.items()), self._line() or 1))
        self.open.append(parent.children[-1])

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        self.open[-1].pieces.append(content)


def is_xml(source: Source) -> bool:
    return source.data[:200].lstrip().startswith(b"<")


def parse_xml(source: Source) -> Element:
    """The root element. An inline DTD is allowed, as old MAST wrote one; entities and outside references are not."""
    from defusedxml.expatreader import create_parser  # It brings in urllib, which slows every start.

    parser = create_parser()
    builder = _TreeBuilder(source, parser.getLineNumber)
    parser.setContentHandler(builder)
    text = InputSource()
    text.setCharacterStream(io.StringIO(source.data.decode(source.encoding.working_codec, "replace").lstrip()))
    try:
        parser.parse(text)
    except SAXParseException as error:
        raise source.error(error.getLineNumber(), f"the XML is damaged or cut short: {error.getMessage()}") from None
    except DefusedXmlException:
        cause = "the XML declares an entity or refers to another file, which is not allowed"
        raise source.error(parser.getLineNumber(), cause) from None
    return builder.open[0].children[0]
