"""Grids to tables: headings, and which rows and columns are data."""
