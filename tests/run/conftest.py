import pytest
from launching import Launcher


@pytest.fixture
def launch(tmp_path):
    return Launcher(tmp_path)
