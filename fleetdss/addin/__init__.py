"""The buttons, the cell functions and their installation, for Excel and LibreOffice Calc."""
