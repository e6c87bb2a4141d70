"""Exits once a window has got as far as the first argument says. The second is the file for Alnwright's window."""

import os
import sys


class Trap:
    """Stands in for a module, to end the program when it is first used."""

    def __getattr__(self, name):
        if stage == "controls":
            sys.modules["PySide6.QtWidgets"].QApplication.sendPostedEvents()
        os._exit(0)


# The window loads its controls once it has been painted, and the crash reporter once it is complete.
NEXT_MODULE = {"alignment": "alnwright.gui.window.controls", "controls": "alnwright.gui.window.crashes"}
if (stage := sys.argv.pop(1)) in NEXT_MODULE:
    from alnwright.__main__ import main

    sys.modules[NEXT_MODULE[stage]] = Trap()
    main()
else:
    if stage == "libraries":
        import gc

        gc.disable()
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        import numpy  # noqa: F401
    from PySide6.QtWidgets import QApplication, QMainWindow

    application, window = QApplication([]), QMainWindow()
    if stage == "libraries":
        # The least that a program with NumPy, Qt's enums and a font pays before any code of its own.
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QLabel

        window.setCentralWidget(QLabel("ACGT", alignment=Qt.AlignmentFlag.AlignCenter))
    window.resize(1024, 700)
    window.show()
    application.processEvents()
    os._exit(0)
