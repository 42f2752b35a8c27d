import gc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from tests.support import quick

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=quick(60, soak=300), database=None
)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"


def pytest_collection_finish():
    """Every full collection would otherwise walk all the libraries' objects again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def shared():
    """The reference folder beside the checkout, for data that may not be copied into the project."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs ../shared, which holds the manufacturer's tables")
    return SHARED


@pytest.fixture
def quiet_numpy():
    """For tests that call the engine directly: a slab that cannot be built is NaN on purpose."""
    with np.errstate(all="ignore"):
        yield
