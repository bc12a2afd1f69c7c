"""OpenDocument spreadsheets: .ods, zipped or flat."""
