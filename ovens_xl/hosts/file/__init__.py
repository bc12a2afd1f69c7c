"""A workbook file, through openpyxl."""
