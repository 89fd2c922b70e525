"""Writes the TDMS files of this folder, and in expected.json what npTDMS reads from them.

    pip install npTDMS numpy && python make.py
"""
import json
import struct

import numpy as np
from nptdms import ChannelObject, TdmsFile, TdmsWriter

dice = np.random.default_rng(1)
WAVEFORM = {"wf_increment": 0.01, "wf_start_offset": 0.0, "wf_start_time": np.datetime64("2024-03-05T10:00:00")}
LINEAR = {
    "NI_Number_Of_Scales": 1, "NI_Scaling_Status": "unscaled", "NI_Scale[0]_Scale_Type": "Linear",
    "NI_Scale[0]_Linear_Slope": 0.25, "NI_Scale[0]_Linear_Y_Intercept": -3.0,
}

with TdmsWriter("segments.tdms") as writer:
    for length in (40, 7, 60):
        writer.write_segment([
            ChannelObject("log", "notes", ["lorry", "bus"]),
            ChannelObject("log", "G1", dice.normal(0, 30, length).round(2), {**WAVEFORM, "unit_string": "MPa"}),
            ChannelObject("log", "G2", dice.integers(-900, 900, length).astype("int16"), LINEAR),
            ChannelObject("spare", "G1", dice.normal(0, 9, length).astype("float32")),
        ])


def segment(order, flags, metadata, raw):
    lengths = struct.pack(order + "IQQ", 4713, len(metadata) + len(raw), len(metadata))
    return b"TDSm" + struct.pack("<I", flags) + lengths + metadata + raw


def channel(order, name, index):
    path = f"/'log'/'{name}'".encode()
    return struct.pack(order + "I", len(path)) + path + index + struct.pack(order + "I", 0)


# What npTDMS does not write: big-endian and interleaved data, several chunks, and lists that carry over.
for file, order, flags in (("interleaved.tdms", ">", 0x60), ("carried.tdms", "<", 0)):
    def values(count):
        return struct.pack(f"{order}{count}i", *dice.integers(-900, 900, count))

    index = struct.pack(order + "IIIQ", 20, 3, 1, 5)
    both = struct.pack(order + "I", 2) + channel(order, "A", index) + channel(order, "B", index)
    one = struct.pack(order + "I", 1)
    with open(file, "wb") as out:
        out.write(segment(order, flags | 0x0E, both, values(30)))
        out.write(segment(order, flags | 0x08, b"", values(20)))
        out.write(segment(order, flags | 0x0A, one + channel(order, "A", b"\xff" * 4), values(10)))
        out.write(segment(order, flags | 0x0A, one + channel(order, "A", bytes(4)), values(10)))

expected = []
for file in ("segments.tdms", "interleaved.tdms", "carried.tdms"):
    for group in TdmsFile.read(file).groups():
        for own in (own for own in group.channels() if own.name != "notes"):
            seconds = own.time_track()[-1] if "wf_increment" in own.properties else None
            expected.append({"file": file, "channel": f"{group.name}/{own.name}", "seconds": seconds, "values": own[:].tolist()})
with open("expected.json", "w") as out:
    out.write("[\n" + ",\n".join(map(json.dumps, expected)) + "\n]\n")
