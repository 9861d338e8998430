import pytest
from hypothesis import settings

import pcamixpy

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture
def patients():
    return pcamixpy.datasets.load_heart()


@pytest.fixture
def heart(patients):
    return patients.drop(columns="heart_disease")
