"""A table for a panel that lies over a live screen."""

from PySide6.QtGui import QKeyEvent

from console.ui.kit.rows import ListRow, Rows


class LiveRows(Rows):
    """A list that is updated while it is being read."""

    def update_rows(self, rows: list[ListRow]) -> None:
        """Replace the rows, keeping the selection and the scroll position."""
        if rows != self.rows:
            chosen, scroll = self.chosen, self.verticalScrollBar().value()
            self.fill(rows)
            if chosen is not None:
                self.selectRow(chosen)
            self.verticalScrollBar().setValue(scroll)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Pass letters and digits on, so that a code typed over the list reaches the look-up."""
        if event.text().isalnum():
            event.ignore()
        else:
            super().keyPressEvent(event)
