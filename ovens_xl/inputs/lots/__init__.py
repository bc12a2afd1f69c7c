"""The Lots, Changeovers and Closures sheets, read into a Floor."""
