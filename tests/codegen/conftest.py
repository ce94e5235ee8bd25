import pytest

from dosebook.cli import main


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The folder that holds the whole reference in each format."""
    folder = tmp_path_factory.mktemp("reference")
    assert main(["docs", "--format", "all", "--out", str(folder)]) == 0
    return folder
