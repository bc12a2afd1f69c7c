import pytest

from tests.support.exports import Importer


@pytest.fixture
def imp(tmp_path):
    return Importer(tmp_path)
