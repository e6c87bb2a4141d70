"""Exits once a window is painted: Alnwright's with a file, or without one an empty PySide6 window."""

import os
import sys

if sys.argv[1:]:
    from alnwright.__main__ import main

    # The window imports its controls just after it has been painted.
    sys.addaudithook(lambda event, given: event == "import" and given[0] == "alnwright.gui.controls" and os._exit(0))
    main()
else:
    from PySide6.QtWidgets import QApplication, QMainWindow

    application, window = QApplication([]), QMainWindow()
    window.resize(1024, 700)
    window.show()
    application.processEvents()
    os._exit(0)
