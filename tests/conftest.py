import os

import pytest
from hypothesis import HealthCheck, settings

from alnwright.gui.app.preflight import offer_system_fonts

os.environ["QT_QPA_PLATFORM"] = "offscreen"
offer_system_fonts()

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=120, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), derandomize=False, max_examples=5000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory, monkeypatch):
    """No test reads or changes the settings of the person running it."""
    monkeypatch.setenv("ALNWRIGHT_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.delenv("BELVU_FETCH", raising=False)
    monkeypatch.delenv("ALNWRIGHT_INFERNAL", raising=False)
