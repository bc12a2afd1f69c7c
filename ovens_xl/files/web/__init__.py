"""Tables in web pages, which many ERP systems write under an .xls name."""
