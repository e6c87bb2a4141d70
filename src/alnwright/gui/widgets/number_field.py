"""A field for a number that never takes another value than the one that was typed."""

import re

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QValidator
from PySide6.QtWidgets import QDoubleSpinBox

_NUMBER_SO_FAR = re.compile(r"[-+]?[0-9]*([.,][0-9]*)?")


class NumberField(QDoubleSpinBox):
    """Qt's own drops the keys that it does not like, so that 150 becomes 15 and 0,5 becomes 5."""

    refused = Signal(str)
    typed = Signal()

    def __init__(self, lowest: float, highest: float, decimals: int = 0, suffix: str = "", value: float = 0) -> None:
        super().__init__(decimals=decimals, minimum=lowest, maximum=highest, suffix=suffix)
        self.setValue(value)
        self.lineEdit().textEdited.connect(self.typed)

    @property
    def whole(self) -> int:
        return round(self.value())

    @property
    def complaint(self) -> str:
        """Empty if what has been typed is a value that the field can have."""
        if self._number_in(self.text()) is not None:
            return ""
        kind = "number" if self.decimals() else "whole number"
        return f"Type a {kind} from {self.textFromValue(self.minimum())} to {self.textFromValue(self.maximum())}."

    def _bare(self, text: str) -> str:
        return text.removesuffix(self.suffix()).strip()

    def _number_in(self, text: str) -> float | None:
        if text and text == self.specialValueText():
            return self.minimum()
        bare = self._bare(text)
        # 1,000 may be a thousand or one, so it is neither.
        if not _NUMBER_SO_FAR.fullmatch(bare) or re.fullmatch(r"[-+]?[1-9][0-9]*,[0-9]{3}", bare):
            return None
        try:
            number = float(bare.replace(",", "."))
        except ValueError:
            return None
        is_exact = round(number, self.decimals()) == number
        return number if is_exact and self.minimum() <= number <= self.maximum() else None

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        is_valid = self._number_in(text) is not None
        return QValidator.State.Acceptable if is_valid else QValidator.State.Intermediate, text, position

    def valueFromText(self, text: str) -> float:
        number = self._number_in(text)
        return self.value() if number is None else number

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return text.rstrip("0").removesuffix(".") if self.decimals() else text

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """Qt would put the last valid value back, just as a click on OK is about to take it."""
        if self.complaint:
            self.lineEdit().event(event)
        else:
            super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.complaint:
            self.refused.emit(self.complaint)
            self.selectAll()
        else:
            super().keyPressEvent(event)
