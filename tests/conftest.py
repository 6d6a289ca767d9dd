import os
import signal
import sys
import types

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("WS28XX_EXAMPLES", "80")),
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.data_too_large],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def signals_as_on_a_terminal():
    """``nohup`` ignores SIGHUP and a background job SIGINT, and our children would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch):
    for name in ("WS28XX_OUTPUT", "SPI_BUFSIZE", "NO_COLOR", "TERM", "COLUMNS", "LINES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("BLINKA_SKIP_DEPENDENCY_CHECK", "1")


@pytest.fixture(autouse=True)
def machine(monkeypatch, tmp_path_factory):
    """An empty system tree, so that the real machine's spidev settings are never read."""
    root = tmp_path_factory.mktemp("machine")
    monkeypatch.setattr("ws28xx_hal._linux.nodes.ROOT", root)
    return root


@pytest.fixture
def module(monkeypatch):
    """Puts a stand-in for a hardware module in place."""

    def install(name, **attributes):
        made = types.ModuleType(name)
        vars(made).update(attributes)
        monkeypatch.setitem(sys.modules, name, made)
        return made

    return install
