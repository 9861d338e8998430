"""Example data: two real tables, two simulations, and the UCI repository."""

from ._bundled import load_acs, load_heart
from ._questionnaire import make_questionnaire
from ._simulation import Simulation, make_group_sparse
from ._uci import fetch_uci

__all__ = [
    "Simulation",
    "fetch_uci",
    "load_acs",
    "load_heart",
    "make_group_sparse",
    "make_questionnaire",
]
