"""What a cell, a grid and a page are. The hosts, the reader and the pages all stand on this."""
