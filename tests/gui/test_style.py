import gc

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from maut_app.charts.theme import DARK
from maut_app.gui.style import choose_appearance, theme
from maut_app.gui.widgets.basics import card, label


class Collecting(QWidget):
    def changeEvent(self, event):
        if event.type() == QEvent.Type.StyleChange:
            gc.collect(0)


def test_a_change_of_theme_survives_a_collection_of_discarded_widgets(launch):
    collectors = [Collecting() for _ in range(5)]
    gc.disable()
    try:
        for widget in (*collectors, *(card(label("Discarded")) for _ in range(200))):
            widget.ensurePolished()
            widget.cycle = widget
        choose_appearance("dark")
        assert theme() is DARK
    finally:
        choose_appearance("system")
        gc.enable()
