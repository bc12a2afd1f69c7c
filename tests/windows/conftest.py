import pytest

from tests.windows.wine import Wine, is_installed


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    if not is_installed():
        pytest.fail("needs Wine (Debian: wine wine64)")
    pc = Wine(tmp_path_factory.mktemp("wine"))
    try:
        yield pc.boot()
    finally:
        pc.stop()
