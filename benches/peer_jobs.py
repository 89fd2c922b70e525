"""The peers' side of the benchmark. Each job runs as a process of its own and prints one line of JSON."""

import json
import sys
import time

import numpy as np

CUT_OFF, CONSTANT = 29.0, 2e6 * 80.0**3  # category E


def typhoon_ranges(samples, bin_size=0.0):
    """The time spent counting, the ranges, and their counts, with the residue as half cycles."""
    import typhoon

    samples = samples.astype(np.float32)
    start = time.perf_counter()
    cycles, residue = typhoon.rainflow(samples, bin_size=bin_size)
    seconds = time.perf_counter() - start
    pairs = np.array(list(cycles), dtype=float).reshape(-1, 2)
    halves = np.abs(np.diff(residue.astype(float)))
    ranges = np.concatenate([np.abs(pairs[:, 0] - pairs[:, 1]), halves])
    return seconds, ranges, np.concatenate([np.fromiter(cycles.values(), float), np.full(len(halves), 0.5)])


def damage(ranges, counts):
    return float(np.sum((counts * ranges**3)[ranges > CUT_OFF]) / CONSTANT)


def record(path):
    import polars

    _, ranges, counts = typhoon_ranges(polars.read_csv(path)["stress"].to_numpy())
    return {"answer": [damage(ranges, counts)]}


def counting(path, peer):
    samples = np.fromfile(path)
    if peer.startswith("typhoon"):
        seconds, ranges, counts = typhoon_ranges(samples, np.ptp(samples) / 256 if peer == "typhoon-binned" else 0.0)
    elif peer == "rfcnt":
        import rfcnt

        start, width = time.perf_counter(), np.ptp(samples) / 1023
        pairs = rfcnt.rfc(samples, class_width=width, class_count=1024, class_offset=samples.min() - width / 2, spread_damage=-1)["rp"]
        seconds, ranges, counts = time.perf_counter() - start, pairs[:, 0], pairs[:, 1]
    else:
        import fatpack

        start = time.perf_counter()
        ranges = fatpack.find_rainflow_ranges(samples, k=1024)
        seconds, counts = time.perf_counter() - start, 1.0
    return {"seconds": seconds, "answer": [float(np.sum(counts * ranges**3))]}


def bridge(path):
    """Each vehicle over each line at the exact breakpoints. Reading is not timed."""
    import rainflow

    data = np.load(path)
    positions, lines = data["positions"], data["lines"]
    vehicles = [(data[f"loads{index}"], data[f"behind{index}"]) for index in range(5)]
    start, damages = time.perf_counter(), []
    fronts = [np.unique(np.add.outer(positions, behind)) for _, behind in vehicles]
    for line in lines:
        total = 0.0
        for (loads, behind), front in zip(vehicles, fronts):
            history = sum(load * np.interp(front - offset, positions, line, 0, 0) for load, offset in zip(loads, behind))
            total += sum(count * size**3 for size, _, count, _, _ in rainflow.extract_cycles(history.tolist()) if size > CUT_OFF)
        damages.append(total / CONSTANT)
    return {"seconds": time.perf_counter() - start, "answer": damages}


def deck(path):
    """Lines with a point at every metre. A tenth of those points are solved for, and read at a sample of the joints."""
    from frame import Frame

    spans, offsets, changes, cross, lanes, places, count = json.load(open(path))
    start = time.perf_counter()
    frame = Frame(spans, offsets, [0.06, 0.09] * 4 + [0.06], changes, 0, 0, cross, False, False, 0.006, 0)
    for lane in lanes:
        for x in np.arange(0.5, sum(spans), 10):
            for wheel in [lane - 1, lane + 1]:
                frame.add_wheel(f"{lane} {x}", x, wheel, 0.5)
    frame.add_line_loads("dead", [25] * len(offsets))
    frame.solve()
    solved = time.perf_counter()
    # Joints on one member share its diagram, so only a second reading of each is counted.
    reading = 0.0
    for case in frame.cases:
        answer = [abs(frame.force("girder", girder, at, "moment", case)) for girder, at in places]
        again = time.perf_counter()
        for girder, at in places:
            frame.force("girder", girder, at, "moment", case)
        reading += time.perf_counter() - again
    return {"seconds": 10 * (solved - start + reading * count / len(places)), "answer": answer}


def traffic(path, step):
    import btls

    return {"answer": [own / CONSTANT for own in btls.cubes(path, btls.lines(100), float(step))]}


def pages(count):
    """One Typst document of simple pages: a few formulas, a table and a plot."""
    import typst

    page = """
= Joint {n}
$ Delta sigma_R = (C_0 / n_t)^(1/3) C_R C_t = {n} $
$ D = sum n_i / N_i = 0.{n} <= 1 / gamma^3 $
#table(columns: 5, ..range(60).map(k => str(k * {n})))
#curve(stroke: 0.5pt, ..range(130).map(k => curve.line((k * 3pt, 60pt + 50pt * calc.sin(k / 9 + {n})))))
#pagebreak(weak: true)
"""
    typst.compile("".join(page.format(n=n) for n in range(1, int(count) + 1)).encode())
    return {}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
