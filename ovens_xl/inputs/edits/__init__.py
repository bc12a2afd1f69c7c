"""Edits to the input sheets, in the shape that the planner gave them. Rows are never inserted or moved."""
