"""The public surface as plain data. `python -m tests.surface > FILE` records a release's."""

import inspect
import json
import typing

import pandas as pd

import pcamixpy
import pcamixpy.sklearn
from pcamixpy._cli.flags import build_parser
from tests.support import quietly


def public_objects():
    """One object of each kind that a user can get hold of, under the call that gives it."""
    heart = pcamixpy.datasets.load_heart()
    with quietly():
        full = heart.pcamix.fit()
        clusters = full.cluster(2)
        blocks = heart.pcamix.mfa({"a": ["age", "sex"], "b": "slope"})
        return {
            "pcamixpy": pcamixpy,
            "datasets": pcamixpy.datasets,
            "metrics": pcamixpy.metrics,
            "sklearn": pcamixpy.sklearn,
            "df.pcamix": heart.pcamix,
            "from_chunks()": pcamixpy.from_chunks([heart]),
            "encode()": heart.pcamix.encode(),
            "fit()": full,
            "rotate()": full.rotate(),
            "describe()": full.describe(),
            "supplementary": full.supplementary,
            "plot": full.plot,
            "sparse()": heart.pcamix.sparse(sparsity=0.2),
            "mfa()": blocks,
            "mfa().plot": blocks.plot,
            "cluster()": clusters,
            "cluster().describe()": clusters.describe(),
            "cluster().plot": clusters.plot,
            "explore()": full.explore(),
            "path()": heart.pcamix.path(sparsities=[0.2]),
            "stability()": heart.pcamix.stability(sparsity=0.2, n_resamples=2),
            "suggest_components()": heart.pcamix.suggest_components(n_permutations=2),
            "make_group_sparse()": pcamixpy.datasets.make_group_sparse(),
            "SparsePCAmix()": pcamixpy.sklearn.SparsePCAmix(sparsity=0.2).fit(heart),
        }


def _members(thing):
    if inspect.ismodule(thing):
        return thing.__all__
    ours = [kind for kind in type(thing).__mro__ if kind.__module__.startswith("pcamixpy")]
    names = {name for kind in ours for name in vars(kind)} | set(getattr(thing, "__dict__", ()))
    return sorted(name for name in names if not name.startswith("_"))


def _parameters(call):
    """Give each parameter's position (None if it is keyword-only) and default."""
    found = {}
    for at, (name, one) in enumerate(inspect.signature(call).parameters.items()):
        if one.kind is one.VAR_KEYWORD:
            keys = [key for t in typing.get_args(one.annotation) for key in t.__annotations__]
            found |= {key: {"position": None} for key in keys or ["**"]}
        else:
            found[name] = {
                "position": None if one.kind is one.KEYWORD_ONLY else at,
                "default": "required" if one.default is one.empty else repr(one.default),
            }
    return found


def surface():
    """Map every public name to what a program may rely on."""
    found = {}
    for owner, thing in public_objects().items():
        for name in _members(thing):
            member = getattr(thing, name)
            found[f"{owner}.{name}"] = {}
            if inspect.isroutine(member) or (owner == "sklearn" and inspect.isclass(member)):
                for key, facts in _parameters(member).items():
                    found[f"{owner}.{name}({key})"] = facts
            elif isinstance(member, pd.DataFrame) and "dim1" not in member:
                found |= {f"{owner}.{name}[{column}]": {} for column in member.columns[:8]}
    for action in build_parser()._actions:
        for flag in action.option_strings:
            found[f"pcamix {flag}"] = {"default": repr(action.default)}
            found |= {f"pcamix {flag} {choice}": {} for choice in action.choices or ()}
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(facts)}" for name, facts in surface().items())
    print("{", ",\n".join(lines), "}", sep="\n")
