"""The menu Use as: from selected cells to a row of Links."""
