"""Text files: their encoding, and their delimited values."""
