import pytest
from hypothesis import HealthCheck, settings

import ovens_xl

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

pytest_plugins = ["tests.support.fixtures"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
        is_live = "office" in item.fixturenames or any(isinstance(each, str) and each == "live" for each in parameters)
        if is_live and not item.get_closest_marker("windows"):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def _log_file_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_log_path", lambda *args, **options: tmp_path)


@pytest.fixture(autouse=True, scope="session")
def _temporary_folder_of_its_own(tmp_path_factory):
    """A button locks its workbook's name there, and tests on another core use the same names."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tempfile.tempdir", str(tmp_path_factory.mktemp("temporary")))
        yield


@pytest.fixture(scope="session")
def case_plans():
    return ovens_xl.solve(ovens_xl.case_study())
