import pytest
import windows_zip


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return windows_zip.built_wheel(tmp_path_factory.mktemp("wheel"))
