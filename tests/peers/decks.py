"""Writes decks.json: what PyNite 3.2.0 and PyCBA 1.0.2 give for the structures of tests/decks/peers.rs.

    pip install PyNiteFEA PyCBA
    python tests/peers/decks.py

Each case is the text of a structure, places on it, and the force at each under 100 kN at some points and under the
girders' dead loads. Lengths are in m and forces in kN.
"""

import json
import pathlib
import sys

import numpy as np
import pycba

sys.path.insert(0, str(pathlib.Path(__file__).parents[2] / "benches"))
from frame import Frame

LOAD = 100.0


def section(name, second_moment, torsion=0.0):
    keys = f"second_moment = {second_moment} m4, torsion_constant = {torsion} m4, shear_area = 20000 mm2, bottom_distance = 1 m"
    return f"section {name} {{ {keys} }}\n"


def deck(name, spans, offsets, stiffness, changes, torsion, skew, cross, is_skew, holds_twist, loads, places):
    text = "".join(section(f"s{index}", own, torsion) for index, own in enumerate(stiffness)) + section("cross", 0.006, torsion / 20)
    text += f"deck d {{ spans = {spans} m, skew = {skew} deg, changes = {changes} m\n"
    text += f"sections = [{', '.join(f's{index}' for index in range(len(stiffness)))}]\n"
    text += f"twist = {'held' if holds_twist else 'free'}\n" if torsion else ""
    text += "".join(f"girder G{index} {{ offset = {offset} m, dead_load = {20 + 7 * index} kN/m }}\n" for index, offset in enumerate(offsets))
    text += f"cross_beams {{ at = {cross} m, section = cross, direction = {'skew' if is_skew else 'square'} }}\n"
    text += "".join(f"lane L{index} {{ offset = {y} m, track = 0 m }}\n" for index, (_, y) in enumerate(loads)) + "}\n"

    frame = Frame(spans, offsets, stiffness, changes, torsion, skew, cross, is_skew, holds_twist, 0.006, torsion / 20)
    for index, (x, y) in enumerate(loads):
        frame.add_wheel(f"L{index}", x, y, LOAD)
    frame.add_line_loads("dead", [20 + 7 * index for index in range(len(offsets))])
    frame.solve()
    joints = []
    for kind, first, second, effect in places:
        keys = f"girder = G{first}, at = {second} m" if kind == "girder" else f"at = {first} m, offset = {second} m"
        forces = [frame.force(kind, first, second, effect, case) for case in [*(f"L{index}" for index in range(len(loads))), "dead"]]
        joints.append({"keys": f"deck = d, {keys}", "effect": effect, "live": forces[:-1], "dead": forces[-1]})
    return {"name": name, "text": text, "loads": [x for x, _ in loads], "joints": joints}


def beam(name, spans, supports, hinges, stiffness, changes, loads, places):
    text = "".join(section(f"s{index}", own) for index, own in enumerate(stiffness))
    text += f"beam b {{ spans = {spans} m, supports = [{', '.join(supports)}], hinges = {hinges} m, changes = {changes} m\n"
    text += f"sections = [{', '.join(f's{index}' for index in range(len(stiffness)))}], dead_load = 30 kN/m }}\n"

    held = dict(zip(np.cumsum([0, *spans]).tolist(), supports))
    nodes = sorted({*held, *hinges, *changes, *loads, *(at for at, _ in places)})
    restraints = [own for x in nodes for own in {"pinned": [-1, 0], "fixed": [-1, -1], "free": [0, 0]}[held.get(x, "free")]]
    rigidity = [stiffness[np.searchsorted(changes, x, "right")] for x in nodes[:-1]]
    # Type 2 is an element that is pinned at its right end.
    types = [2 if x in hinges else 1 for x in nodes[1:]]

    def forces(load_matrix):
        analysis = pycba.BeamAnalysis(np.diff(nodes), rigidity, restraints, load_matrix, types)
        analysis.analyze()
        members = [analysis.beam_results.vRes[nodes.index(at)] for at, _ in places]
        return [float((own.M if effect == "moment" else own.V)[1]) for own, (_, effect) in zip(members, places)]

    live = [forces([[nodes.index(x), 2, LOAD, x - nodes[nodes.index(x) - 1]]]) for x in loads]
    dead = forces([[index + 1, 1, 30] for index in range(len(nodes) - 1)])
    joints = [
        {"keys": f"beam = b, at = {at} m", "effect": effect, "live": [own[index] for own in live], "dead": dead[index]}
        for index, (at, effect) in enumerate(places)
    ]
    return {"name": name, "text": text, "loads": loads, "joints": joints}


WHEELS = [(13.1, 0.7), (21.3, 4.4), (47.7, 6.9), (55.2, -0.6)]
GIRDER_PLACES = [("girder", 0, 14.3, "moment"), ("girder", 1, 31.2, "moment"), ("girder", 2, 52.4, "moment"), ("girder", 1, 5.7, "shear"), ("girder", 2, 37.9, "shear")]
PLACES = [*GIRDER_PLACES, ("cross", 16, 2.1, "moment"), ("cross", 50, 4.7, "shear")]
COMMON = dict(spans=[32, 41], stiffness=[0.04, 0.065, 0.09, 0.05], changes=[9, 26, 40], loads=WHEELS, places=PLACES, offsets=[0, 3.0, 6.4])
cases = [
    deck("skew, square cross beams", torsion=0.0, skew=30, cross=[8, 16, 24, 33, 42, 50, 62], is_skew=False, holds_twist=False, **COMMON),
    deck("skew, skew cross beams", torsion=0.0, skew=-25, cross=[0, 16, 32, 50, 73], is_skew=True, holds_twist=False, **COMMON),
    deck("boxes", torsion=0.05, skew=0, cross=[16, 50], is_skew=False, holds_twist=True, **COMMON),
    deck("skew boxes", torsion=0.05, skew=35, cross=[16, 25, 50, 61], is_skew=False, holds_twist=True, **COMMON),
    deck("skew boxes on single bearings", torsion=0.03, skew=20, cross=[0, 16, 32, 50, 73], is_skew=True, holds_twist=False, **COMMON),
    beam("hinges", [30, 45, 30], ["pinned"] * 4, [38, 67], [0.04, 0.08, 0.03, 0.08], [20, 41, 64], [12.5, 35.0, 50.5, 90.0], [(15.0, "moment"), (31.0, "moment"), (55.0, "moment"), (33.0, "shear"), (80.0, "shear")]),
    beam("a cantilever and a fixed end", [6, 28, 22], ["free", "pinned", "pinned", "fixed"], [], [0.02, 0.05, 0.035], [11, 40], [2.0, 19.0, 44.5], [(5.0, "moment"), (20.0, "moment"), (55.0, "moment"), (30.0, "shear")]),
]
pathlib.Path(__file__).with_name("decks.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")
