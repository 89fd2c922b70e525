"""Runs weldlife and its peers as whole processes on the same generated work, and checks that they agree.

    pip install -r benches/requirements.txt
    python benches/peers.py [record] [campaign] [counting] [bridge] [deck] [traffic] [build] [--scale 10] [--no-peers]

Times are the best of several runs. Memory is the peak resident size. It needs GNU time and pdfinfo.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from btls import LORRIES
from scipy.signal import lfilter

ROOT = Path(__file__).resolve().parent.parent
HEAD = 'project "Benchmark" { design_life = 1 day, unit_term = 1 day, residue = half }\n'
SAFETY = "safety { redundancy = 1, importance = 1, inspection = 1 }\n"


def built(*arguments):
    command = ["cargo", "build", "--release", "--message-format=json-render-diagnostics", *arguments]
    lines = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    targets = [message for message in map(json.loads, lines) if message.get("executable")]
    return next(message["executable"] for message in targets if message["target"]["name"] == arguments[-1])


def measure(name, command, runs=5):
    """Prints one row, and returns the time and the output. A job may report the time of its own core."""
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M %P", *map(str, command)], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
        output = json.loads(last) if (last := done.stdout.rstrip().rpartition("\n")[2]).startswith("{") else {}
        results.append((output.get("seconds", seconds), done.stderr.split()[-2:], output))
    seconds, (kibibytes, busy), output = min(results, key=lambda result: result[0])
    print(f"  {name:<34} {seconds:8.3f} s {int(kibibytes) / 1024:7.0f} MiB {busy:>5} CPU", flush=True)
    return seconds, output


def against(ours, answer, name, job, tolerance, runs=3):
    if options.no_peers:
        return
    seconds, output = measure(name, [sys.executable, ROOT / "benches/peer_jobs.py", *job], runs)
    difference = np.max(np.abs(np.array(output["answer"]) - answer) / np.maximum(answer, 1e-30))
    print(f"    {seconds / ours:.1f} times as long; answers differ by {difference:.0e}")
    assert difference <= tolerance


def signals():
    """A vibration with a little noise, and white noise, which has the most cycles that a record can."""
    random, count = np.random.default_rng(1993), int(10_000_000 * options.scale)
    vibration = lfilter([1], [1, -1.85, 0.93], random.standard_normal(count))
    yield "vibration", np.round(vibration * (25 / vibration.std()) + 0.3 * random.standard_normal(count), 3)
    yield "white noise", np.round(25 * random.standard_normal(count), 3)


def damages(output):
    return np.array([joint["damage"] for joint in output["details"]])


def record(folder):
    import polars

    for name, samples in signals():
        table, project = folder / "record.csv", folder / "record.fat"
        polars.DataFrame({"time": np.arange(len(samples)) / 100, "stress": samples}).write_csv(table, float_precision=3)
        joint = 'joint J { category = E, stress day { file = "record.csv", column = 2, unit = MPa } }'
        project.write_text(f"{HEAD}{SAFETY}load_unit day {{ frequency = 1 }}\nmember M {{ {joint} }}\n")
        print(f"check, {len(samples):,} rows of {name}, {table.stat().st_size / 1e6:.0f} MB")
        seconds, output = measure("weldlife, six rules", [program, "check", project, "--json"])
        against(seconds, damages(output), "polars + typhoon, one rule", ["record", table], 1e-4)


def campaign(folder):
    """The same rows in 72 files, with a drift and two spikes to take off."""
    import polars

    for name, samples in signals():
        samples += np.round(np.linspace(-40, 40, len(samples)), 3)
        samples[[len(samples) // 3, len(samples) // 2]] += 2000
        rows = polars.DataFrame({"time": np.arange(len(samples)) / 100, "stress": samples})
        rows.write_csv(folder / "record.csv", float_precision=3)
        for number, part in enumerate(rows.iter_slices(-(-len(rows) // 72))):
            part.write_csv(folder / f"log_{number}.csv", float_precision=3)
        print(f"check, {len(samples):,} rows of {name}")
        cleaning = "duration = recorded, baseline = 10 min, spikes = remove"
        for title, keys in [("one plain file", 'file = "record.csv"'), ("72 files, cleaned", f'file = "log_*.csv", {cleaning}')]:
            joint = f"joint J {{ category = E, stress day {{ {keys}, column = 2, unit = MPa }} }}"
            (folder / "record.fat").write_text(f"{HEAD}{SAFETY}load_unit day {{ frequency = 1 }}\nmember M {{ {joint} }}\n")
            _, output = measure(title, [program, "check", folder / "record.fat", "--json"], runs=3)
        assert output["details"][0]["records"][0]["channels"][0]["spikes_removed"] == 2


def counting(folder):
    counter = built("--bench", "count")
    for name, samples in signals():
        samples.tofile(path := folder / "samples.f64")
        print(f"counting alone, {len(samples):,} samples of {name}")
        seconds, output = measure("weldlife, exact", [counter, path])
        for peer, tolerance in [("typhoon-exact", 1e-4), ("typhoon-binned", 1e-2), ("rfcnt", 1e-2), ("fatpack", 1e-2)]:
            against(seconds, output["answer"], peer, ["counting", path, peer], tolerance)


def write_bridge(folder, count):
    random, positions = np.random.default_rng(1995), np.arange(131.0)
    waves, phases, sizes = random.uniform([[1.5], [0], [0.08]], [[3.5], [6.3], [0.25]], (3, count))[:, :, None]
    lines = np.round(sizes * np.sin(np.pi * positions / 130) * np.sin(np.pi * waves * positions / 130 + phases), 5) + 0.0
    text, arrays = [HEAD, SAFETY], {}
    for index, (loads, spacing) in enumerate(LORRIES):
        text.append(f"vehicle v{index} {{ axles = {loads} kN, spacing = {spacing} m }}\n")
        text.append(f"load_unit u{index} {{ frequency = 1e6, vehicle = v{index} }}\n")
        arrays |= {f"loads{index}": loads, f"behind{index}": np.cumsum([0, *spacing])}
    for first in range(0, count, 100):
        text.append(f"member M{first // 100} {{\n")
        for index in range(first, min(first + 100, count)):
            line = f"positions = {positions.tolist()} m\n      ordinates = {lines[index].tolist()} MPa/kN"
            text.append(f'  joint J{index} {{\n    type = "d.3", thickness = 20 mm\n    influence {{\n      {line}\n    }}\n  }}\n')
        text.append("}\n")
    (folder / "bridge.fat").write_text("".join(text))
    np.savez(folder / "bridge.npz", positions=positions, lines=lines, **arrays)
    return folder / "bridge.fat"


def bridge(folder):
    project = write_bridge(folder, count := int(10_000 * options.scale))
    print(f"check, {count:,} joints and 5 vehicles, {project.stat().st_size / 1e6:.0f} MB")
    _, output = measure("weldlife, with all results as JSON", [program, "check", project, "--json"])
    seconds, _ = measure("weldlife, reading counted", [program, "check", project])
    against(seconds, damages(output) / 1e6, "numpy + rainflow, reading not", ["bridge", folder / "bridge.npz"], 1e-9, runs=1)


def deck(folder):
    """Five spans and six girders. PyNite is timed on a sample, and that time is scaled to all the lines."""
    spans, offsets, changes = [38, 46, 52, 46, 38], [0, 2.5, 5, 7.5, 10, 12.5], [29, 47, 74, 94, 126, 146, 173, 191]
    cross, lanes = [at for at in range(6, 220, 8) if at not in np.cumsum(spans)], [3.1, 8.9]
    step = 220 / (5000 * options.scale / 6)
    text = [HEAD, SAFETY, f"deck d {{ spans = {spans} m, changes = {changes} m, sections = [{'span, pier, ' * 4}span], dead_load = 25 kN/m\n"]
    text += [f"girder G{index} {{ offset = {offset} m }}\n" for index, offset in enumerate(offsets)]
    text += [f"lane L{index} {{ offset = {offset} m, track = 2 m }}\n" for index, offset in enumerate(lanes)]
    text += [f"cross_beams {{ at = {cross} m, section = cross }} }}\n"]
    text += [f"section {name} {{ second_moment = {own} m4, bottom_distance = 1 m }}\n" for name, own in [("span", 0.06), ("pier", 0.09), ("cross", 0.006)]]
    text += [f"load_unit u{index} {{ frequency = 1000, vehicle = en_flm4_long, lane = L{index} }}\n" for index in range(2)]
    text += [f"member M {{ joint J {{ category = E, every = {step} m, influence {{ deck = d, girder = all, effect = moment, fibre = bottom }} }} }}\n"]
    (project := folder / "deck.fat").write_text("".join(text))
    count = 6 * (int(220.0005 / step) + 1)
    print(f"check, a deck with {count:,} joints under five lorries in two lanes")
    seconds, output = measure("weldlife, with all results as JSON", [program, "check", project, "--json"])
    if options.no_peers:
        return
    sample = output["details"][7 :: count // 50]
    places = [[int(joint["site"]["girder"][1:]), joint["position"] / 1e3] for joint in sample]
    (job := folder / "deck.json").write_text(json.dumps([spans, offsets, changes, cross, lanes, places, count]))
    against(seconds, [abs(joint["site"]["dead"]["forces"][0]) / 1e3 for joint in sample], "PyNite, lines alone, from a sample", ["deck", job], 1e-5, runs=1)


def traffic(folder):
    """PyBTLS writes the record, and both programs read it."""
    import btls

    count, ordinates = int(20_000 * options.scale), btls.lines(100)
    rows = btls.traffic(count, 8)
    btls.write(rows + [(rows[-1][0] + 30 + lane, lane, 72, [0.981, 0.981], [2.0]) for lane in [1, 2]], folder / "traffic.txt")
    record = 'traffic_record r { file = "traffic.txt", format = mon, duration = 1 day, length = 60 m }\n'
    (project := folder / "traffic.fat").write_text(f"{HEAD}{SAFETY}{record}load_unit u {{ frequency = 1, vehicle = r }}\n{btls.joints(ordinates)}")
    print(f"check, {count:,} recorded vehicles over 100 joints in two lanes")
    seconds, output = measure("weldlife, together and each alone", [program, "check", project, "--json"], runs=5 if count < 1e5 else 1)
    for step, tolerance in [(0.1, 0.3), (0.01, 0.01)]:
        against(seconds, damages(output), f"PyBTLS, steps of {step} s", ["traffic", folder / "traffic.txt", step], tolerance, runs=1)


def build(folder):
    project = write_bridge(folder, count := int(2_000 * options.scale))
    print(f"build, {count:,} joints with every sheet")
    seconds, _ = measure("weldlife", [program, "build", project, "--out", folder / "out"], runs=1)
    infos = [subprocess.check_output(["pdfinfo", pdf], text=True) for pdf in (folder / "out/bridge").glob("*.pdf")]
    pages = sum(int(re.search(r"Pages:\s+(\d+)", info)[1]) for info in infos)
    print(f"    {pages:,} pages in {len(infos)} volumes, {1e3 * seconds / pages:.1f} ms a page")
    if not options.no_peers:
        seconds, _ = measure("Typst, one document of simple pages", [sys.executable, ROOT / "benches/peer_jobs.py", "pages", count], runs=1)
        print(f"    {1e3 * seconds / count:.1f} ms a page")


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("works", nargs="*", default=["record", "campaign", "counting", "bridge", "deck", "traffic", "build"])
parser.add_argument("--scale", type=float, default=1, help="multiplies the size of each work")
parser.add_argument("--no-peers", action="store_true")
parser.add_argument("--keep", type=Path, help="a folder to generate the work in, and leave it there")
parser.add_argument("--program", type=Path, help="another build to measure")
options = parser.parse_args()
program = options.program or built("--bin", "weldlife")
with tempfile.TemporaryDirectory() as scratch:
    for work in options.works:
        globals()[work](options.keep or Path(scratch))
