import pytest
from PySide6.QtCore import QCoreApplication, Qt

from driving import Driver


@pytest.fixture
def user(qtbot, tmp_path):
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    driver = Driver(qtbot, tmp_path)
    yield driver
    driver.close()
