"""Options declared once still show, and are still checked, on every call."""

import inspect

import pytest

import pcamixpy
from pcamixpy.sklearn import SparsePCAmix

ACCESSOR = pcamixpy.PCAmixAccessor
CALLS = [ACCESSOR.sparse, ACCESSOR.path, ACCESSOR.stability, pcamixpy.group_sparse_pca]


@pytest.mark.parametrize("call", [*CALLS, SparsePCAmix])
def test_signatures_spell_out_the_options(call):
    parameters = inspect.signature(call).parameters
    assert (parameters["tol"].default, parameters["missing"].default) == (1e-4, "fill")
    assert parameters["polish"].kind is inspect.Parameter.KEYWORD_ONLY


def test_a_misspelt_or_misplaced_option_is_refused(heart):
    with pytest.raises(TypeError, match="'sparcity'. Did you mean sparsity="):
        heart.pcamix.sparse(sparcity=0.3)
    with pytest.raises(TypeError, match="Unexpected keyword 'retain'"):
        heart.pcamix.path(retain=0.5)
