"""Made-up traffic in PyBTLS, for the benchmark and for tests/peers/traffic.py. Lengths are in m and forces in kN."""

import pathlib
import tempfile

import numpy as np
import pybtls

LENGTH = 60.0
LORRIES = [
    ([70, 130], [4.5]),
    ([70, 120, 120], [4.2, 1.3]),
    ([70, 150, 90, 90, 90], [3.2, 5.2, 1.3, 1.3]),
    ([70, 140, 90, 90], [3.4, 6.0, 1.8]),
    ([70, 130, 90, 80, 80], [4.8, 3.6, 4.4, 1.3]),
]


def traffic(count, headway):
    """Time, direction, speed in km/h, axle loads and spacings, with a mean headway in seconds in each of two lanes."""
    random, rows = np.random.default_rng(2016), []
    for direction in [1, 2]:
        for time in np.cumsum(1.5 + random.exponential(headway - 1.5, count // 2)):
            loads, spacings = LORRIES[random.integers(5)]
            weight = random.uniform(0.4, 1.3)
            rows.append((round(time, 2), direction, 18 * random.integers(4, 6), [round(load * weight / 0.981) * 0.981 for load in loads], spacings))
    return sorted(rows)


def write(rows, path, form=4):
    vehicles = []
    for time, direction, speed, loads, spacings in rows:
        vehicles.append(vehicle := pybtls.Vehicle(len(loads)))
        vehicle.set_time(time + 1e-6)
        vehicle.set_velocity(speed / 3.6)
        vehicle.set_direction(direction)
        vehicle.set_local_lane(1)
        vehicle.set_axle_weights(loads)
        vehicle.set_axle_spacings([*spacings, 0])
        vehicle.set_axle_widths([2] * len(loads))
        vehicle.set_trans(1.8)
    pybtls.garage.write_garage_file(vehicles, pathlib.Path(path), form)


def lines(count):
    """For each joint and each lane, 61 ordinates in MPa/kN."""
    random, along = np.random.default_rng(1995), np.linspace(0, 1, 61)
    waves, phases, sizes = random.uniform([[0.5], [0], [0.08]], [[3], [6.3], [0.25]], (3, count))[:, :, None, None]
    return np.round(sizes * [[1], [0.6]] * np.sin(np.pi * along) * np.sin(np.pi * waves * along + phases), 5) + 0.0


def joints(ordinates):
    """As the project language has them."""
    line = lambda lane, own: f"lane {lane} {{ ordinates = {own.tolist()} MPa/kN }}"
    text = "".join(f"joint J{index} {{ influence {{ {line('1-1', own[0])}, {line('2-1', own[1])} }} }}\n" for index, own in enumerate(ordinates))
    return f"member M {{ category = E, influence {{ positions = {list(range(61))} m }}\n{text}}}\n"


def cubes(path, ordinates, step):
    """Σ n·range³ over 29 MPa at each joint, from PyBTLS's own rainflow count."""
    bridge = pybtls.Bridge(LENGTH, 2)
    for joint in ordinates:
        both = [pybtls.InfluenceLine("discrete") for _ in joint]
        for line, own in zip(both, joint):
            line.set_IL(position=np.arange(61.0), ordinate=own)
        bridge.add_load_effect(both)
    loader, output = pybtls.TrafficLoader(2), pybtls.OutputConfig()
    loader.add_traffic(pathlib.Path(path), 4)
    output.set_fatigue_output(write_rainflow_output=True, rainflow_decimal=2)
    with tempfile.TemporaryDirectory() as folder:
        simulation = pybtls.Simulation(pathlib.Path(folder))
        simulation.add_sim(bridge, loader, None, output, step)
        simulation.run(1)
        found = sorted(pathlib.Path(folder).glob("*/FR_*.txt"), key=lambda own: int(own.stem.split("_")[-1]))
        counted = [np.loadtxt(own, skiprows=1, ndmin=2) for own in found]
    return [float(np.sum((own[:, 1] * own[:, 0] ** 3)[own[:, 0] > 29])) for own in counted]
