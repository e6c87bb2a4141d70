"""Keeps the Structure page's place in the side panel."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QBoxLayout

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

    def lend(self, layout: QBoxLayout, row_id: int) -> None:
        """Show the picture of this row's structure at the top of a tool, until `take_back`."""
        self.page.row_id = row_id
        self.page.set_bare(True)
        layout.insertWidget(0, self.page, stretch=2)
        self.page.show()

    def take_back(self) -> None:
        self.page.set_bare(False)
        self.body.addWidget(self.page)
        self.page.show()
