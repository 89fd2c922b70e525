"""Writes results.json: what fatpack 0.7.8, civilpy 0.6.1 and qats 5.5.0 give for the cases of tests/codes/peers.rs.

    pip install fatpack qats civilpy
    python tests/peers/make.py
"""

import json
import pathlib

import fatpack
import numpy as np
from civilpy.structural.aashto.lrfd.steel import fatigue_resistance
from qats.fatigue.sn import SNCurve, minersum

RANGES = [210.0, 130.0, 85.0, 52.0, 33.0, 19.0, 8.0]
COUNTS = [2e3, 3e4, 2e5, 1e6, 6e6, 3e7, 2e8]
THICKNESS = 40.0

# qats holds no curves. Each is log a1 in air and with cathodic protection, log a in free corrosion, and k.
DNV = {
    "B1": (15.117, 14.917, 12.436, 0), "B2": (14.885, 14.685, 12.262, 0), "C": (12.592, 12.192, 12.115, 0.05),
    "C1": (12.449, 12.049, 11.972, 0.10), "C2": (12.301, 11.901, 11.824, 0.15), "D": (12.164, 11.764, 11.687, 0.20),
    "E": (12.010, 11.610, 11.533, 0.20), "F": (11.855, 11.455, 11.378, 0.25), "F1": (11.699, 11.299, 11.222, 0.25),
    "F3": (11.546, 11.146, 11.068, 0.25), "G": (11.398, 10.998, 10.921, 0.25), "W1": (11.261, 10.861, 10.784, 0.25),
    "W2": (11.107, 10.707, 10.630, 0.25), "W3": (10.970, 10.570, 10.493, 0.25), "T": (12.48, 12.18, 12.03, 0.25),
}


def eurocode():
    for category in [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36]:
        curve = fatpack.TriLinearEnduranceCurve(category * (25 / THICKNESS) ** 0.2 / 1.15)
        yield {"category": category, "damage": curve.find_miner_sum(np.column_stack([RANGES, COUNTS]))}


def aashto():
    for category in ["A", "B", "B'", "C", "C'", "D", "E", "E'"]:
        for trucks in [60, 4000]:
            first, second = (
                fatigue_resistance(category, None, infinite, trucks, 1.5, 75).capacity for infinite in [True, False]
            )
            word = category.lower().replace("'", "_prime")
            yield {"category": word, "trucks": trucks, "first": first, "second": second}


def dnv():
    for name, (air, cathodic, corroding, k) in DNV.items():
        slope, reference = 4 if name[0] == "B" else 3, 16 if name == "T" else 25
        lines = {
            "air": dict(m1=slope, loga1=air, m2=5, nswitch=1e7, t_exp=k),
            "cathodic": dict(m1=slope, loga1=cathodic, m2=5, nswitch=1.8e6 if name == "T" else 1e6, t_exp=k),
            "free_corrosion": dict(m1=3, loga1=corroding, t_exp=0.15 if name[0] == "C" else k),
        }
        for environment, line in lines.items():
            curve = SNCurve(name, t_ref=reference, **line)
            # Given the thickness itself, qats would choose the slope by the range before that correction.
            damage = minersum(np.array(RANGES) * curve.thickness_correction(THICKNESS), COUNTS, curve)
            yield {"curve": name, "environment": environment, "damage": float(damage)}


results = {"ranges": RANGES, "counts": COUNTS, "fatpack": [*eurocode()], "civilpy": [*aashto()], "qats": [*dnv()]}
lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in results.items())
pathlib.Path(__file__).with_name("results.json").write_text("{\n" + lines + "\n}\n")
