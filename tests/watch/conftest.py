import pytest

from garboard.boat import registry
from tests.watch.boats import Launch


@pytest.fixture
def launch(tmp_path):
    return Launch(tmp_path)


@pytest.fixture
def install(monkeypatch):
    """Leaves only the studies of these names installed, and any that are given."""

    def only(*names, **given):
        studies = {name: registry.find_study(name) for name in names} | given
        monkeypatch.setattr(registry, "all_studies", lambda: studies)

    return only
