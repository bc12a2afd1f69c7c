"""A planner's workbook on either host: its sheets, its memory of plans, and the out-of-date mark."""
