import pytest

from tests.support.ercot import serving


@pytest.fixture
def ercot(settings):
    with serving() as server:
        settings.ERCOT_URL = server.url
        yield server
