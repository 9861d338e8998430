"""Whatever a public call returns can be named from `pcamixpy`."""

import inspect

import pcamixpy
from tests.surface import public_objects


def test_every_returned_class_is_exported():
    things = [thing for thing in public_objects().values() if not inspect.ismodule(thing)]
    things.append(pcamixpy.datasets.load_heart().pcamix.fit().summary())
    for kind in map(type, things):
        home = pcamixpy.sklearn if kind.__module__ == "pcamixpy.sklearn" else pcamixpy
        assert getattr(home, kind.__name__) is kind
        assert kind.__name__ in home.__all__
