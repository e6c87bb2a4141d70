"""Keeps the Structure page's place in the side panel."""

from functools import cached_property
from typing import TYPE_CHECKING

from alnwright.gui.panels.panel import Panel

if TYPE_CHECKING:
    from alnwright.gui.panels.structure.panel import StructurePanel


class StructureHolder(Panel):
    """Most files have no structure, so the page is loaded and made only when it is first wanted."""

    title = "Structure"

    @cached_property
    def page(self) -> "StructurePanel":
        from alnwright.gui.panels.structure.panel import StructurePanel

        page = StructurePanel(self.pane)
        page.action_wanted.connect(self.action_wanted)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.addWidget(page)
        return page

    def refresh(self) -> None:
        self.page.show()
