"""Exits once a window has been painted: an empty one, or with a file as the argument Alnwright's, menus included."""

import os
import sys

from PySide6.QtWidgets import QApplication, QMainWindow


def paint_and_exit():
    QApplication.processEvents()
    os._exit(0)


if len(sys.argv) > 1:
    from alnwright.__main__ import main

    QApplication.exec = staticmethod(paint_and_exit)
    main()
else:
    application = QApplication([])
    window = QMainWindow()
    window.resize(1024, 700)
    window.show()
    paint_and_exit()
