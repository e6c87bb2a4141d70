"""Asks ViennaRNA, in a process of its own: the library holds Python's lock while it works, and cannot be stopped.

Run as a program, it reads one request as JSON and prints the answer. It imports nothing of Alnwright, to start quickly.
"""

import json
import sys


def main() -> None:
    import RNA

    request = json.load(sys.stdin)
    if "draw" in request:
        RNA.cvar.rna_plot_type = getattr(RNA, f"PLOT_TYPE_{request['layout']}")
        points = RNA.get_xy_coordinates(request["draw"])
        answer = [(point.X, point.Y) for point in map(points.get, range(len(request["draw"])))]
    else:
        rows = request["rows"]
        model = RNA.md()
        for name, value in request["model"].items():
            setattr(model, name, value)
        compound = RNA.fold_compound(rows[0] if len(rows) == 1 else rows, model)
        if request["constraint"].strip("."):
            compound.hc_add_from_db(request["constraint"], RNA.CONSTRAINT_DB_DEFAULT | RNA.CONSTRAINT_DB_ENFORCE_BP)
        answer = compound.mfe()
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
