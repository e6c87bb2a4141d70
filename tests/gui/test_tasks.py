import gc
import weakref

import numpy as np
import pytest
from PySide6.QtWidgets import QWidget

from alnwright.gui.widgets.tasks import Cancelled, run_with_progress


def test_cancelled_work_frees_its_memory_without_waiting_for_the_collector(qtbot):
    qtbot.addWidget(parent := QWidget())
    held = []

    def work(progress):
        distances = np.zeros(10)
        held.append(weakref.ref(distances))
        raise Cancelled

    gc.disable()
    try:
        with pytest.raises(Cancelled):
            run_with_progress(parent, "Working…", work)
        assert held[0]() is None
    finally:
        gc.enable()
