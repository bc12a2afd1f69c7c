"""The ways in from Excel: the ribbon, worksheet functions, and the set-up that connects them to this Python."""
