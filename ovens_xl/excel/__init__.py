"""The front door from Excel: the buttons' entry points, the worksheet functions, and --live."""
