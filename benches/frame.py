"""A deck as a PyNite frame, for the benchmark and for tests/peers/decks.py. Lengths are in m and forces in kN."""

import math

import numpy as np
from Pynite import FEModel3D

# PyNite needs some torsion in every member.
NO_TORSION = 1e-11


class Frame:
    """X runs along the girders, Y is up, and Z is the offset."""

    def __init__(self, spans, offsets, stiffness, changes, torsion, skew, cross, is_skew, holds_twist, cross_stiffness, cross_torsion):
        self.model, self.offsets, self.cases = FEModel3D(), offsets, []
        self.starts = [offset * math.tan(math.radians(skew)) for offset in offsets]
        self.stretch = 1 / math.cos(math.radians(skew)) if is_skew else 1
        self.model.add_material("steel", 2e8, 2e8 / 2.6, 0.3, 0)
        for index, own in enumerate(stiffness):
            self.model.add_section(f"s{index}", 0.05, 0.01, own, torsion or NO_TORSION)
        self.model.add_section("cross", 0.02, 0.001, cross_stiffness, cross_torsion or NO_TORSION)

        supports, self.places = np.cumsum([0, *spans]).tolist(), []
        meetings = [{at: at if is_skew else at - start for at in cross} for start in self.starts]
        for girder, (offset, start) in enumerate(zip(offsets, self.starts)):
            places = sorted({*supports, *changes, *meetings[girder].values()})
            self.places.append(places)
            for index, at in enumerate(places):
                node = self.model.add_node(f"{girder}/{index}", start + at, 0, offset)
                self.model.def_support(node, True, at in supports, True, at in supports and holds_twist, True, False)
            for index, at in enumerate(places[:-1]):
                self.model.add_member(f"{girder}/{index}", f"{girder}/{index}", f"{girder}/{index + 1}", "steel", f"s{np.searchsorted(changes, at, 'right')}")
        for at in cross:
            nodes = [f"{girder}/{places.index(meetings[girder][at])}" for girder, places in enumerate(self.places)]
            for bay, ends in enumerate(zip(nodes, nodes[1:])):
                self.model.add_member(f"cross {at}/{bay}", *ends, "steel", "cross")

    def on_girder(self, girder, at):
        places = self.places[girder]
        index = min(np.searchsorted(places, at, "right"), len(places) - 1) - 1
        return f"{girder}/{index}", at - places[index]

    def add_case(self, case):
        if case not in self.cases:
            self.cases.append(case)
            self.model.add_load_combo(case, {case: 1})

    def add_wheel(self, case, x, y, load):
        """By the lever rule."""
        self.add_case(case)
        right = min(max(np.searchsorted(self.offsets, y), 1), len(self.offsets) - 1)
        share = (y - self.offsets[right - 1]) / (self.offsets[right] - self.offsets[right - 1])
        for girder, own in [(right - 1, 1 - share), (right, share)]:
            member, at = self.on_girder(girder, x - self.starts[girder])
            self.model.add_member_pt_load(member, "FY", -load * own, at, case)

    def add_line_loads(self, case, loads):
        self.add_case(case)
        for girder, load in enumerate(loads):
            for index in range(len(self.places[girder]) - 1):
                self.model.add_member_dist_load(f"{girder}/{index}", "FY", -load, -load, case=case)

    def solve(self):
        self.model.analyze_linear(check_stability=False)

    def force(self, kind, first, second, effect, case):
        """On a girder at a position, or in the cross beam at a position at an offset. Sagging is positive."""
        if kind == "girder":
            name, at = self.on_girder(first, second)
        else:
            bay = np.searchsorted(self.offsets, second) - 1
            name, at = f"cross {first}/{bay}", (second - self.offsets[bay]) * self.stretch
        member = self.model.members[name]
        return float(-member.moment("Mz", at, case) if effect == "moment" else member.shear("Fy", at, case))
