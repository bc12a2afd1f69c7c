import pytest
from hypothesis import HealthCheck, settings

import ovens_xl

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

pytest_plugins = ["tests.support.fixtures"]


@pytest.fixture(autouse=True)
def _log_file_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_log_path", lambda *args, **options: tmp_path)


@pytest.fixture(scope="session")
def case_plans():
    return ovens_xl.solve(ovens_xl.case_study())
