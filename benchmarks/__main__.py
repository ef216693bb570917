"""python -m benchmarks [GROUP...] prints the rows of the table in docs/benchmarks.md."""

import importlib
import sys

GROUPS = (
    "books",
    "true_loss",
    "pools",
    "desk",
    "bonds",
    "clearing",
    "loans",
    "provisions",
    "quality",
    "files",
    "com",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {', '.join(sorted(unknown))}. Groups: {', '.join(GROUPS)}.")
    print("| Case | Ours | Peer or baseline | Ratio | Aim |\n|---|---|---|---|---|")
    for group in sys.argv[1:] or GROUPS:
        for row in importlib.import_module(f"benchmarks.{group}").rows():
            print("|", " | ".join(row), "|", flush=True)
