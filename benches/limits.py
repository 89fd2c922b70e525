"""Runs weldlife on the largest and most awkward work that its limits allow, with 4 GB of memory.

    python benches/limits.py [name ...] [--keep FOLDER]

Each job must end with a result, or with an error where one is expected. It needs Linux and GNU time.
"""

import argparse
import random
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEAD = """project "Limits" { design_life = 100 years, unit_term = 1 day, sheets = governing }
safety { redundancy = 1, importance = 1, inspection = 1 }
"""
UNIT = "load_unit u { frequency = 100 }\n"
ROWS = 280_000


def members(bodies):
    joints = [f'joint J{index} {{ type = "d.3", thickness = 20 mm, {body} }}\n' for index, body in enumerate(bodies)]
    return "".join(f"member M{first} {{\n{''.join(joints[first : first + 100])}}}\n" for first in range(0, len(joints), 100))


def records(folder, keys):
    rows = (f"{row / 100:.2f},{random.gauss(0, 5):.3f}\n" for row in range(ROWS))
    (folder / "r.csv").write_text("time,stress\n" + "".join(rows))
    return HEAD + UNIT + members(f'stress u {{ file = "r.csv", column = 2, unit = MPa, {keys(index)} }}' for index in range(1000))


def short_ranges(folder):
    """1,000 joints, each with 280 rows of one 4 MB file"""
    return "check", records(folder, lambda index: f'range = "{2 + 280 * index}:{281 + 280 * index}"')


def long_ranges(folder):
    """1,000 joints, each with nearly all of that file"""
    return "check", records(folder, lambda index: f'range = "{2 + index}:{ROWS - index}"')


def one_column(folder):
    """1,000 joints that all read the whole of it"""
    return "check", records(folder, lambda index: "zero = 0 MPa")


def many_files(folder):
    """400 joints, each with a 4 MB file of its own"""
    records(folder, str)
    for index in range(400):
        (folder / f"r{index}.csv").unlink(missing_ok=True)
        (folder / f"r{index}.csv").hardlink_to(folder / "r.csv")
    return "check", HEAD + UNIT + members(f'stress u {{ file = "r{index}.csv", column = 2, unit = MPa }}' for index in range(400))


def spectra(_):
    """10,000 joints, each with a Weibull spectrum of its own shape"""
    spectrum = "stress u {{ weibull {{ shape = {}, cycles = 1e4, max_range = 70 MPa }} }}"
    return "check --json", HEAD + UNIT + members(spectrum.format(0.5 + index * 1.5e-4) for index in range(10_000))


def scenarios(_):
    """100 scenarios of 10,000 joints"""
    joints = members(f"stress u {{ history = [0, {40 + index / 200}, 10, 35, 0] MPa }}" for index in range(10_000))
    changes = (f"scenario s{index} {{ load_unit u {{ load_factor = {1.001 + index / 1000} }} }}\n" for index in range(100))
    return "check --json", HEAD + UNIT + joints + "".join(changes)


def flaws(_):
    """2,000 flaws of one weld, too far apart to join"""
    flaw = "flaw {{ position = {} mm, length = {:.2f} mm, height = {:.2f} mm, cover = {} mm }}\n"
    found = (flaw.format(25 + 40 * index, random.uniform(4, 12), random.uniform(1, 4), index % 7) for index in range(2000))
    crack = f"crack weld {{ width = 81 m, weld_length = 30 mm\n{''.join(found)} }}"
    return "build", HEAD + UNIT + members([f"stress u {{ history = [0, 60, 0] MPa }}, {crack}"])


def under_load_units(count, keys=lambda index: ""):
    units = (f"load_unit u{index} {{ frequency = 0.001{keys(index)} }}\n" for index in range(count))
    stresses = (f"stress u{index} {{ history = [0, {30 + 40 * index / count}, 0] MPa }}\n" for index in range(count))
    return HEAD.replace("sheets", "start_year = 2000, sheets") + "".join(units) + members(["".join(stresses)])


def load_units(_):
    """40,000 load units at one joint, with the report"""
    return "build", under_load_units(40_000)


def dated_units(_):
    """3,000 load units that each start on another date, with the report"""
    return "build", under_load_units(3_000, lambda index: f", from = {2001 + index * 0.03:.2f}")


def repairs(_):
    """200 repairs of one joint, with the report"""
    made = "".join(f"repair r{index} {{ year = {2001 + index * 0.4:.1f}, damage = kept }}\n" for index in range(200))
    return "build", HEAD.replace("sheets", "start_year = 2000, sheets") + UNIT + members([f"stress u {{ history = [0, 60, 0] MPa }}\n{made}"])


def house_style(folder, loop):
    (folder / "style").mkdir(exist_ok=True)
    (folder / "style/cover.typ.j2").write_text(loop)
    return "build", HEAD.replace("sheets = governing", 'templates = "style"') + UNIT + members(["stress u { history = [0, 60, 0] MPa }"])


def template_loop(folder):
    """A template that prints for ever (refused)"""
    return house_style(folder, "{% for a in range(99999) %}{% for b in range(99999) %}many words of text, {% endfor %}{% endfor %}")


def idle_loop(folder):
    """A template that loops and prints nothing (refused)"""
    return house_style(folder, "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}")


def typst_loop(folder):
    """Typst code that loops for ever (refused)"""
    return house_style(folder, "#for a in range(99999) { for b in range(99999) { let c = a + b } }")


def typst_memory(folder):
    """Typst code that fills the memory (refused)"""
    return house_style(folder, "#for a in range(10000000000) [#a]")


def deck(girders, spans, cross_beams, lane, joint):
    text = "section s { second_moment = 0.06 m4, bottom_distance = 1 m }\n"
    text += f"load_unit u {{ frequency = 100, vehicle = en_flm4_long, lane = L }}\ndeck d {{ spans = {[40] * spans} m, sections = [s]\n"
    text += "".join(f"girder G{index} {{ offset = {2.5 * index} m }}\n" for index in range(girders))
    places = [round(40 * (span + (index + 1) / (cross_beams + 1)), 3) for span in range(spans) for index in range(cross_beams)]
    text += f"cross_beams {{ at = {places} m, section = s }}\nlane L {{ offset = 2 m{lane} }} }}\n"
    return "check", f"{HEAD}{text}member M {{ joint J {{ category = E, {joint}, influence {{ deck = d, girder = all, effect = moment, fibre = bottom }} }} }}\n"


def wide_deck(_):
    """A deck of 100 girders and 20,000 nodes, with 1,000 joints"""
    return deck(100, 9, 21, "", "every = 40 m, from = 20 m")


def long_deck(_):
    """A deck of 200 spans and 20,000 nodes, with 1,000 joints"""
    return deck(5, 200, 18, "", "every = 40 m, from = 20 m")


def many_places(_):
    """A deck with 100,000 joints by rule"""
    return deck(5, 5, 3, "", "every = 10.01 mm")


def many_places_built(folder):
    """The same, with its report, workbook and page"""
    return "build", many_places(folder)[1]


def wander(_):
    """1,000 joints under a lane with 50 offsets of wander"""
    return deck(5, 5, 3, f", wander = {[(index - 25) / 100 for index in range(50)]} m, wander_shares = {[2] * 50} %", "every = 1 m")


def traffic(folder):
    """100,000 recorded vehicles in 32 lanes and 32 classes, over 100 joints"""
    rows = (f"{row * 0.3:.1f},L{row % 32},C{row % 31},72,{random.uniform(30, 90):.1f},{random.uniform(50, 150):.1f},4\n" for row in range(100_000))
    (folder / "t.csv").write_text("time,lane,class,speed,W1,W2,S1\n" + "".join(rows))
    record = """traffic_record r { file = "t.csv", duration = recorded, time { column = time, unit = s }, speed { column = speed, unit = km/h }
    lane { column = lane }, class { column = class }, axles { column = "W*", unit = kN }, spacing { column = "S*", unit = m } }
    load_unit u { frequency = 1, vehicle = r }\nbeam b { spans = [40, 50, 40] m }\n"""
    line = "at = {} m, influence {{ beam = b, effect = moment, section_modulus = 1e9 mm3 }}"
    return "check", HEAD + record + members(line.format(1 + 1.25 * index) for index in range(100))


JOBS = [short_ranges, long_ranges, one_column, many_files, spectra, scenarios, flaws, load_units, dated_units, repairs]
JOBS += [template_loop, idle_loop, typst_loop, typst_memory, wide_deck, long_deck, many_places, many_places_built, wander, traffic]

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("names", nargs="*")
parser.add_argument("--keep", type=Path, help="a folder to generate the work in, and leave it there")
parser.add_argument("--program", type=Path, default=ROOT / "target/release/weldlife")
parser.add_argument("--seconds", default="60", help="after which a job is stopped")
options = parser.parse_args()
with tempfile.TemporaryDirectory() as scratch:
    for job in (job for job in JOBS if job.__name__ in options.names or not options.names):
        random.seed(1993)
        (folder := (options.keep or Path(scratch)) / job.__name__).mkdir(parents=True, exist_ok=True)
        command, project = job(folder)
        (folder / "p.fat").write_text(project)
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-qf", "%M", "timeout", options.seconds, options.program.resolve(), *command.split(), "p.fat"],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4_000_000_000,) * 2),
        )
        *messages, kibibytes = done.stderr.splitlines()
        is_right = done.returncode in ([2] if "(refused)" in job.__doc__ else [0, 1])
        print(f"{job.__doc__:<75} {time.perf_counter() - start:5.1f} s {int(kibibytes) / 1024:6.0f} MiB", flush=True)
        if not is_right:
            print(f"  FAILED with {done.returncode}:", *messages[:6], sep="\n  ")
