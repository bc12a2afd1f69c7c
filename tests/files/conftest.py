import pytest

from ovens_xl.files.export import open_export


class Judge:
    """Knows the given words, and a table by its heading Qty."""

    def __init__(self, known):
        self.known = known

    def words(self, text):
        return frozenset(word for word in self.known if word in text)

    def table(self, grid):
        return int(any("Qty" in row.values() for row in grid.rows.values()))


@pytest.fixture
def opened(tmp_path):
    """Opens a path, bytes or text, under a name that says nothing of its format."""

    def open_content(content, known=()):
        if isinstance(content, str):
            content = content.encode()
        elif not isinstance(content, bytes):
            content = content.read_bytes()
        (path := tmp_path / "export.dat").write_bytes(content)
        return open_export(path, Judge(known))

    return open_content
