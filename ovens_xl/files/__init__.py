"""Grids from files, known by their content and not by their extension."""
