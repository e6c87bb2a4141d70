"""The block diagram under the alignment, with the choice of its axis and its order."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSizePolicy

from alnwright.base.errors import EditError
from alnwright.gui.document.background_analysis import is_large
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.motifs.diagram_view import DiagramView
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain import button, choice_box, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Background, Cancelled, run_with_progress
from alnwright.viewing.block_diagram import AXES, ORDERS, BlockDiagram, DiagramOptions, LinkedTree, usual_tree

_DELAY_MILLISECONDS = 120


class DiagramPanel(Panel):
    """`shown_tree` gives the tree of the tree panel, if that has one. Otherwise the diagram keeps a tree of its own."""

    def __init__(self, pane: Pane, shown_tree: Callable[[], LinkedTree | None]) -> None:
        super().__init__(pane)
        self._shown_tree = shown_tree
        self._own_tree: LinkedTree | None = None
        self._tree_revision = self.document.alignment.revision.sequences
        self._worker = Background(self)
        self.axis = choice_box({title: name for name, title in AXES.items()})
        self.order = choice_box({title: name for name, title in ORDERS.items()})
        self.axis.setAccessibleName("Axis")
        self.order.setAccessibleName("Order")
        self.remark = plain_label(muted=True)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.view = DiagramView(pane.navigator)
        export = button("Export…", partial(self.action_wanted.emit, "motifs.export_diagram"))
        controls = row_of(self.axis, self.order, self.remark, export, button("Close", self._close))
        controls.setStretchFactor(self.remark, 1)
        controls.setContentsMargins(6, 2, 6, 0)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.addLayout(controls)
        self.body.addWidget(self.view, stretch=1)
        # The blocks follow an edit at once; the lengths, E-values and order a little behind.
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.invalidate)
        view = self.document.view
        for signal in (self.document.edited, view.hits_changed, view.rearranged, view.restyled):
            signal.connect(self.follow_change)
        view.hits_loaded.connect(self._start_again)
        self.document.switched.connect(self._drop_tree)
        self.axis.currentIndexChanged.connect(self.invalidate)
        self.order.currentIndexChanged.connect(self._change_order)

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy or self._timer.isActive()

    def options(self) -> DiagramOptions:
        order = self.order.currentData()
        tree = (self._shown_tree() or self._own_tree) if order == "tree" else None
        return DiagramOptions(self.axis.currentData(), "rows" if order == "tree" and not tree else order, tree)

    def follow_change(self) -> None:
        self._worker.cancel()
        self.view.viewport().update()
        self._timer.start()

    def refresh(self) -> None:
        self._worker.cancel()
        scene = self.document.scene
        if scene.overlay is None:
            self.view.show_diagram(None)
            return
        options = self.options()
        is_own_tree = options.tree is not None and options.tree is self._own_tree
        is_outdated = is_own_tree and self._tree_revision != scene.alignment.revision.sequences
        self.remark.setText("The alignment has been edited since the tree was made." if is_outdated else "")
        if is_large(scene.alignment):
            self._worker.start(partial(BlockDiagram.of, scene, options), self.view.show_diagram)
        else:
            self.view.show_diagram(BlockDiagram.of(scene, options))

    def _change_order(self) -> None:
        self._own_tree = None
        if self.order.currentData() == "tree" and not self._shown_tree():
            self.document.gestures.end_all()
            alignment = self.document.alignment
            try:
                self._own_tree = run_with_progress(self, "Building the tree…", partial(usual_tree, alignment))
            except (EditError, Cancelled) as refusal:
                self.order.setCurrentIndex(0)
                self.remark.setText(str(refusal))
                return
            self._tree_revision = alignment.revision.sequences
        self.invalidate()

    def _drop_tree(self) -> None:
        """Its rows were those of another alignment."""
        self._own_tree = None
        if self.order.currentData() == "tree":
            self.order.setCurrentIndex(0)
        self._start_again()

    def _start_again(self) -> None:
        self.view.show_diagram(None)
        if self.document.view.hit_source is None:
            self.hide()
        self.invalidate()

    def _close(self) -> None:
        self.hide()
        self.pane.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._worker.cancel()
        self._is_stale = True
