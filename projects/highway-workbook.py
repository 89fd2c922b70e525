"""Writes highway.xlsx: the joint schedule, and moment influence lines from PyCBA.

Needs `pip install pycba openpyxl`. The workbook is kept in the repository, so this is only run to change it.
"""

from pathlib import Path

import numpy as np
import openpyxl
import pycba
from openpyxl.styles import Font

SPANS = [40, 50, 40]
SUPPORTS = np.cumsum([0, *SPANS])
DEAD_LOAD = 75  # kN/m on one girder
# Width and height of the top flange, web and bottom flange in mm, as in highway.fat.
SECTIONS = {"span": [(650, 34), (14, 2400), (820, 40)], "pier": [(750, 46), (18, 2400), (800, 50)]}


def reactions(loads):
    beam = pycba.BeamAnalysis(SPANS, 1.0, [-1, 0] * 4, loads)
    beam.analyze()
    return beam.beam_results.R


def moment_of_reactions(forces, at):
    return sum(force * max(0, at - support) for force, support in zip(forces, SUPPORTS))


def unit_load(x):
    span = min(np.searchsorted(SUPPORTS, x, side="right"), 3)
    return reactions([[span, 2, 1.0, x - SUPPORTS[span - 1], 0]])


def dead_stress(at, section, depth):
    """At `depth` mm below the top, in MPa."""
    top, area, first, second = 0, 0, 0, 0
    for width, height in SECTIONS[section]:
        centre = top + height / 2
        area, first = area + width * height, first + width * height * centre
        second += width * height * (centre**2 + height**2 / 12)
        top += height
    axis = first / area
    moment = moment_of_reactions(reactions([[span, 1, DEAD_LOAD, 0, 0] for span in (1, 2, 3)]), at) - DEAD_LOAD * at**2 / 2
    return round(moment * 1e6 * (depth - axis) / (second - area * axis**2))


def joints():
    """Name, type, position, plate, fibre and description."""
    for at in range(5, 130, 5):
        yield f"stiffener-{at}", "d.4", at, 1, "web_bottom", "Web at the foot of a stiffener"
        yield f"gusset-{at}", "e.4(1)", at, 1, "web_bottom", "Bracing gusset, toes finished"
        yield f"web-weld-{at}", "c.3", at, 2, "web_bottom", "Web-to-flange fillet weld"
        yield f"stud-{at}", "f.3(1)", at, 0, "top", "Top flange at a stud"
    for at in (12, 32, 48, 82, 98, 118):
        yield f"butt-{at}", "b.3(1)", at, 2, "bottom", "Shop butt weld in the bottom flange"
    for at in (28, 53, 77, 102):
        yield f"splice-{at}", "a.6(2)", at, 2, "bottom", "Bolted site splice"


book = openpyxl.Workbook()
schedule = book.active
schedule.title = "Joints"
schedule.append(["North River Viaduct: joint schedule"])
schedule.append(
    ["member", "joint", "type", "at [m]", "thickness [mm]", "dead_stress [MPa]", "influence.section", "influence.fibre", "description"]
)
ordered = sorted(joints(), key=lambda joint: joint[2])
for member in ("G1", "G2"):
    first_row = schedule.max_row + 1
    for name, kind, at, plate, fibre, description in ordered:
        section = "pier" if min(abs(at - 40), abs(at - 90)) < 8 else "span"
        heights = [height for _, height in SECTIONS[section]]
        depth = {"top": 0, "web_bottom": sum(heights[:2]), "bottom": sum(heights)}[fibre]
        schedule.append([member, name, kind, at, min(SECTIONS[section][plate]), dead_stress(at, section, depth), section, fibre, description])
    schedule.merge_cells(start_row=first_row, end_row=schedule.max_row, start_column=1, end_column=1)
for letter, width in zip("ABCDEFGHI", (9, 15, 8, 8, 15, 18, 17, 15, 36)):
    schedule.column_dimensions[letter].width = width
schedule.freeze_panes = "C3"

lines = book.create_sheet("Moments")
lines.append(["x", *(joint[0] for joint in ordered)])
lines.append(["m", *["kN*m/kN"] * len(ordered)])
for x in range(131):
    forces = unit_load(x)
    lines.append([x, *(round(moment_of_reactions(forces, at) - max(0, at - x), 4) + 0 for _, _, at, *_ in ordered)])
lines.freeze_panes = "B3"

for cell in (*schedule[1], *schedule[2], *lines[1]):
    cell.font = Font(bold=True)
book.save(Path(__file__).with_name("highway.xlsx"))
