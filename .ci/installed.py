"""Check an installed copy with no extras: its modules, data, templates and command."""

import importlib
import importlib.util
import subprocess
import sys
from pathlib import Path

import pcamixpy

# These are imported only once their extra is known to be there.
NEED_AN_EXTRA = {"dask", "sklearn", "_files.tables.measurements"}

source, installed = Path(__file__).parents[1] / "pcamixpy", Path(pcamixpy.__file__).parent
assert installed != source
assert importlib.util.find_spec("datasets") is None
for file in source.rglob("*.py"):
    parts = file.relative_to(source).with_suffix("").parts
    assert (installed / file.relative_to(source)).is_file(), f"{file} is not packaged"
    if parts[-1] not in ("__init__", "__main__") and ".".join(parts) not in NEED_AN_EXTRA:
        importlib.import_module(".".join(("pcamixpy", *parts)))

for file in source.rglob("*.ini"):
    assert (installed / file.relative_to(source)).is_file(), f"{file} is not packaged"

command = Path(sys.executable).with_name("pcamix")
assert "27.77%" in subprocess.check_output(command, text=True)
assert len(pcamixpy.datasets.make_group_sparse().data) == 300
pcamixpy.datasets.load_acs().to_csv("acs.csv", index=False)
subprocess.run([command, "acs.csv", "--report", "acs.html"], check=True, capture_output=True)
print(f"{installed} works")
