"""Exits once a window has painted: Alnwright's with a file, or without one an empty PySide6 window."""

import os
import sys


def paint_and_exit():
    from PySide6.QtWidgets import QApplication

    QApplication.processEvents()
    os._exit(0)


if sys.argv[1:]:
    from PySide6.QtWidgets import QApplication

    from alnwright.__main__ import main

    QApplication.exec = lambda *application: paint_and_exit()
    main()
else:
    from PySide6.QtWidgets import QApplication, QMainWindow

    application, window = QApplication([]), QMainWindow()
    window.resize(1024, 700)
    window.show()
    paint_and_exit()
