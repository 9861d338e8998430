"""Write the record of a release: `python -m tests.releases CHECKOUT > tests/releases/NAME.json`.

CHECKOUT is a folder that holds the release's `pcamixpy`. The cases are always today's, so after
adding a case, write every release's record again from its own checkout.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

parser = argparse.ArgumentParser(prog="python -m tests.releases", description=__doc__)
parser.add_argument("checkout", type=Path)
checkout = parser.parse_args().checkout.resolve()
if not (checkout / "pcamixpy").is_dir():
    parser.error(f"{checkout} has no folder pcamixpy.")

# The release must come before today's package on the path, so the cases are imported last.
sys.path.insert(0, str(checkout))
from tests.releases.cases import CASES, facts_of  # noqa: E402

lines = []
with tempfile.TemporaryDirectory() as folder:
    for name in CASES:
        try:
            facts = facts_of(name, Path(folder))
        except Exception as error:  # What a release could not do, it did not promise.
            print(f"Left out {name}: {error!r:.150}", file=sys.stderr)
        else:
            lines.append(f"{json.dumps(name)}: {json.dumps(facts, separators=(',', ':'))}")
print("{", ",\n".join(lines), "}", sep="\n")
