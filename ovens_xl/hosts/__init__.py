"""The two ways to reach a workbook: as a file through openpyxl, and open in Excel through xlwings."""
