"""Writes weighed-traffic.csv. The record is made up: a day of lorries in two lanes, with three rows that cannot be right."""
import datetime
import pathlib
import random

START = datetime.datetime(2026, 6, 2)
# The name, share, axle loads in t, and spacings in m of each class.
CLASSES = [("rigid", 50, [5.5, 8.0, 7.5], [4.6, 1.3]), ("tipper", 20, [6.5, 10.0, 9.5], [3.2, 1.3]), ("trailer", 30, [6, 10, 8, 8, 8], [3.2, 5.2, 1.3, 1.3])]
dice, rows = random.Random(1), []
for lane in [1, 2]:
    time = dice.uniform(0, 60)
    while time < 86_400:
        name, _, loads, spacings = dice.choices(CLASSES, [own[1] for own in CLASSES])[0]
        weight = dice.choice([0.5, 1.0, 1.0]) * dice.lognormvariate(0, 0.13)
        cells = [f"{load * weight:.1f}" for load in loads] + [""] * (5 - len(loads)) + [str(own) for own in spacings] + [""] * (4 - len(spacings))
        stamp = (START + datetime.timedelta(seconds=time)).isoformat(" ", "milliseconds")[:-1]
        rows.append([stamp, str(lane), name, str(round(dice.gauss(70, 6))), *cells])
        time += dice.uniform(1.5, 3) if dice.random() < 0.2 else 2 + dice.expovariate(1 / 130)
rows.sort()
rows[200][3], rows[700][3], rows[900][5] = "0", "", "91.2"
header = "time,lane,class,speed [km/h]," + ",".join([f"W{axle} [t]" for axle in range(1, 6)] + [f"S{gap} [m]" for gap in range(1, 5)])
pathlib.Path(__file__).with_name("weighed-traffic.csv").write_text("\n".join([header, *map(",".join, rows)]) + "\n")
