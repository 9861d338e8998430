"""The command's start and end: its arguments, its messages and its exit status."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from pcamixpy._shared.messages import PCAmixWarning
from pcamixpy._shared.progress import showing

from .demo import run_demo
from .flags import build_parser, fit_options, flag_of, read_options
from .run import run

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    parser = build_parser()
    # With None in every place, the parser adds no default, and so shows what was typed.
    nothing = dict.fromkeys(vars(parser.parse_args([])))
    arguments = vars(parser.parse_args(argv, argparse.Namespace(**nothing)))
    given = {name: value for name, value in arguments.items() if value is not None}
    if given and "file" not in given:
        parser.error("options need a FILE, which goes before them")

    os.environ["MPLBACKEND"] = "Agg"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy console cannot show every name
    with warnings.catch_warnings(), showing(given.get("progress", True)):
        warnings.simplefilter("always", PCAmixWarning)
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        try:
            if given:
                # Printed last, so that a closed pipe cannot keep the files from being written.
                print(*run(given), sep="\n")
            else:
                run_demo(Path("pcamix-heart.png"))
            sys.stdout.flush()
        except BrokenPipeError:  # as under `| head`; Python would try the pipe again as it ends
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except (ValueError, OSError, ImportError, MemoryError) as error:
            _say("error", str(error) or type(error).__name__)
            return 1
        except KeyboardInterrupt:
            return _INTERRUPTED
    return 0


def _say(kind: str, message: object) -> None:
    """Print one line, with the library's keywords spelt as this command's flags."""
    defaults = {name: default for name, _, default in [*fit_options(), *read_options()]}
    defaults |= dict.fromkeys(
        ["n_components", "n_clusters", "by", "keys", "reverse", "ends", "score"]
    )

    def as_flag(match: re.Match[str]) -> str:
        option, truth, value_start = match.groups()
        flag = flag_of(option, defaults[option])
        if truth == "False" and defaults[option] is None:
            return f"{flag} alone"
        return f"{flag} " if value_start else flag

    keyword = rf"(?<!['\w(])({'|'.join(defaults)})=(?:(True|False)|(?=(['\d])?))"
    text = re.sub(keyword, as_flag, " ".join(str(message).splitlines()))
    text = text.replace("n_variables", "--n-variables")
    text = text.replace("df.pcamix.codebook()", "--write-codebook")
    print(f"pcamix: {kind}: {text}", file=sys.stderr)
