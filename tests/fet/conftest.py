import pytest

from tests.fet.files import Imported, fet_text


@pytest.fixture
def load(tmp_path):
    def load(activities, *constraints, language="ja", **shape):
        return Imported(tmp_path, fet_text(activities, *constraints, **shape), language)

    return load
