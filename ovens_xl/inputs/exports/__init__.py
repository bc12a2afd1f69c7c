"""An export from another system, brought into the workbook's own sheets."""
