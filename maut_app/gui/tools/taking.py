"""Takes a tool's estimate into the study.

A tool joins "Estimate from data" by showing a `Taker`, and listing its inputs in resources/tools.json.
"""

from PySide6.QtWidgets import QCheckBox, QWidget

from maut_app.core.errors import Place, StudyError
from maut_app.core.language import tr
from maut_app.core.resources import resource
from maut_app.core.units import HOURS_IN
from maut_app.gui.dialogs import ask, despite_errors
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.widgets.basics import Choice, button, column, label, show_text
from maut_app.study.estimates import Offer, Target, targets, with_estimates, with_intervals_to_suit


class Taker(QWidget):
    def __init__(self, files: StudyFiles, starter: str) -> None:
        """`starter` names the file in resources/starters that is opened when no study can take it."""
        super().__init__()
        self._files, self._starter = files, starter
        self._offer: Offer | None = None
        self._was_dated = False
        self._targets: list[Target] = []
        self._aim: Place | None = None
        self._choice, self._about = Choice(tr("Use it for")), label("", "small")
        self._choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._choice.activated.connect(lambda position: self.aim_at(self._targets[position].place))
        self._calendar = QCheckBox(tr("The times include idle time"))
        self._calendar.setToolTip(tr("The study counts operating time, so calendar time is converted."))
        self._button = button("", self._take, "primary")
        self.setLayout(column(self._choice, self._calendar, self._button, self._about, gap=6))
        files.document_changed.connect(self._follow)
        self._follow()

    def aim_at(self, place: Place) -> None:
        """The block whose input is to be estimated."""
        self._aim = place
        self._refresh()

    def offer(self, offer: Offer | None) -> None:
        if offer and offer.is_dated != self._was_dated:
            self._was_dated = offer.is_dated
            self._calendar.setChecked(offer.is_dated)
        self._offer = offer
        self._refresh()

    def _follow(self) -> None:
        self._aim = None
        if document := self._files.document:
            document.changed.connect(self._refresh)
        self._refresh()

    @property
    def _target(self) -> Target | None:
        return next(
            (each for each in self._targets if each.place == self._aim), next(iter(self._targets), None)
        )

    def _refresh(self) -> None:
        document, offer = self._files.document, self._offer
        self._targets = targets(document.study.model, offer.values) if document and offer else []
        target = self._target
        self._choice.offer({str(each.place): tr("For {name}", name=each.name) for each in self._targets})
        self._choice.choose(str(target and target.place))
        self._choice.setVisible(len(self._targets) > 1)
        idles = document is not None and document.study.units.operating_hours_per_year < HOURS_IN["year"]
        self._calendar.setVisible(idles and target is not None)
        uses = target is not None or (offer is None and self._aim is not None)
        self._button.setText(tr("Use in the study") if uses else tr("Start a study with it"))
        self._button.setEnabled(offer is not None and offer.unit is not None)
        about = tr("Sets {inputs}, with the bounds as low and high.", inputs=target.inputs) if target else ""
        show_text(
            self._about, tr("First say which unit the times are in.") if offer and not offer.unit else about
        )

    def _take(self) -> None:
        files, is_new = self._files, self._target is None
        if is_new:
            files.open_copy(resource("starters", self._starter))
            files.opener.finish()
        document, target, offer = files.document, self._target, self._offer
        if not (document and target and offer):
            return
        if not despite_errors(self, document.faulty_drafts.values(), tr("Use it")):
            return
        calendar = self._calendar.isVisible() and self._calendar.isChecked()
        try:
            study = with_estimates(document.study, target, offer, calendar=calendar)
            study = with_intervals_to_suit(study, document.study) if is_new else study
        except StudyError as error:
            ask(
                self,
                tr("The study cannot take this estimate."),
                "\n".join(each.message for each in error.problems),
            )
            return
        document.drafts_dropped.emit()
        document.edit(study, tr("the estimate from data"))
        document.notice.emit(tr("Estimated {inputs}. Undo takes it back.", inputs=target.inputs))
        self.window().close()
        files.window.activateWindow()
