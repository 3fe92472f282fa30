import pytest

from tests.support.live import Desk


@pytest.fixture(scope="session")
def running_desk(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("desk"))
    yield desk
    desk.office.close()


@pytest.fixture
def desk(running_desk):
    """LibreOffice with the add-in installed, and no document open."""
    yield running_desk
    running_desk.close_documents()
