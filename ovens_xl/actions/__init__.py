"""Each thing that a user can ask of a workbook, written once. The ribbon, the command line and the API call these."""
