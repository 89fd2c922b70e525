"""Has PyBTLS 1.0.1 write made-up traffic in its four formats, and count it at shorter and shorter time steps.

    pip install pybtls
    python tests/peers/traffic/make.py
"""

import json
import pathlib
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[2] / "benches"))
import btls

rows, ordinates = btls.traffic(120, 6), btls.lines(4)
# PyBTLS stops when a lane runs out of vehicles, so each lane ends with one that weighs next to nothing.
rows += [(rows[-1][0] + 30 + direction, direction, 72, [0.981, 0.981], [2.0]) for direction in [1, 2]]
for form, name in enumerate(["castor", "bedit", "ditis", "mon"], 1):
    btls.write(rows, HERE / f"{name}.txt", form)
(HERE / "joints.fat").write_text(btls.joints(ordinates))
steps = {step: btls.cubes(HERE / "mon.txt", ordinates, step) for step in [0.1, 0.01, 0.001]}
(HERE / "cubes.json").write_text(json.dumps(list(steps.values())) + "\n")
