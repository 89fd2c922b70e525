"""Writes monitored-bridge/log_*.csv. The record is made up: lorries, drift, noise and two spikes."""
import datetime
import math
import pathlib
import random

RATE, MINUTES, FILES = 5, 10, 3
START = datetime.datetime(2026, 5, 11, 23, 45)
dice = random.Random(1)
samples = RATE * 60 * MINUTES * FILES

load = [0.0] * samples
for start in range(100, samples - 200, 110):
    first, weight = start + dice.randrange(60), dice.choice([0.15, 0.2, 0.3, 0.3, 0.45]) * dice.uniform(0.8, 1.2)
    for step in range(13):
        load[first + step] = (1.0 if start % 990 == 100 else weight) * math.sin(math.pi * step / 12) ** 2

folder = pathlib.Path(__file__).with_name("monitored-bridge")
folder.mkdir(exist_ok=True)
for number in range(FILES):
    lines = ["Bridge,Example", "Rate,5 Hz", "", "time,G1,G2,G3,C1", ",µε,µε,µε,V"]
    for at in range(number * samples // FILES, (number + 1) * samples // FILES):
        drift = 45 * at / samples
        g1, g2, g3 = (round(zero + peak * load[at] + drift + dice.gauss(0, 0.7)) for zero, peak in ((-212, 195), (95, 215), (40, 180)))
        g1 += {2050: 1400, 6905: -900}.get(at, 0)
        volts = 0.31 + 0.72 * load[at] + drift / 200 + dice.gauss(0, 0.004)
        time = START + datetime.timedelta(seconds=at / RATE)
        lines.append(f"{time:%Y-%m-%d %H:%M:%S}.{time.microsecond // 100_000},{g1},{g2},{g3},{volts:.3f}")
    (folder / f"log_{number + 1}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
