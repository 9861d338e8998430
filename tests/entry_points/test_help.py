"""`help()` on every public call describes each of its parameters, and points nowhere else."""

import inspect
import re

import pytest

import pcamixpy
import pcamixpy.sklearn


def calls():
    for module in (pcamixpy, pcamixpy.sklearn, pcamixpy.datasets, pcamixpy.metrics):
        for name in module.__all__:
            one = getattr(module, name)
            members = inspect.getmembers(one, inspect.isfunction) if inspect.isclass(one) else []
            own = [call for key, call in members if key[0] != "_" and "pcamixpy" in call.__module__]
            yield from (call for call in own if not call.__name__.startswith("set_"))
            if inspect.isfunction(one) or module is pcamixpy.sklearn:
                yield one


@pytest.mark.parametrize("call", dict.fromkeys(calls()), ids=lambda call: call.__qualname__)
def test_help_is_whole(call):
    text = inspect.getdoc(call)
    described = ", ".join(re.findall(r"(?m)^([\w*, ]+?)(?: : .*)?\n    \S", text))
    names = set(inspect.signature(call).parameters) - {"self", "kwargs"}
    assert names - set(re.findall(r"\w+", described)) == set()
    assert not re.search(r"[Aa]s in `[\w.]+`", text)
    assert ">>>" in text
