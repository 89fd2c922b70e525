#!/usr/bin/env python3
"""Fuzzes each reader for some seconds, starting from the project's own examples and test files.

    cargo install cargo-fuzz
    fuzz/run.py 300 [target ...]

An input that breaks a reader is left in fuzz/artifacts/.
"""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LONGEST = 6000


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def fenced(kind):
    return [block for page in files("docs/**/*.md") for block in re.findall(b"```" + kind + rb".*\n([^`]*)```", page)]


def head(table):
    return b"".join(table.splitlines(keepends=True)[:30])


def small_package():
    stored, made = zipfile.ZipFile(ROOT / "tests/packages/format-1.zip"), io.BytesIO()
    manifest = stored.read("manifest.json")
    with zipfile.ZipFile(made, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("manifest.json", manifest)
        archive.writestr(re.search(rb'"project": ?"(.*?)"', manifest)[1].decode(), files("tests/cases/maximum.fat")[0])
    return [made.getvalue(), manifest]


tables = [head(table) for table in files("tests/**/*.csv", "tests/faults/**/*.txt", "tests/faults/**/*.dat", "projects/**/*.csv")] + fenced(b"csv")
tables.append(b"x,y,eta\n0,0,0\n0,3,0\n10,0,0.1\n10,3,0.2\n20,0,0\n20,3,0\n")
tables.append(b"member,joint,type,thickness [mm],stress traffic.history [MPa]\nG1,J,d.3,28,\"[0, 40, 0]\"\n")
fixed = [head(files(f"tests/peers/traffic/{name}.txt")[0]) for name in ["castor", "bedit", "ditis", "mon"]]
SEEDS = {
    "language": files("tests/**/*.fat", "projects/*.fat", "src/codes/*/*.fat") + fenced(b"fat"),
    "units": [unit.encode() for unit in ["N/mm²", "kN*m/kN", "MPa*sqrt(m)", "kgf/cm2", "με", "１,２３４.５", "1.234-101", "(12,5)", "cm^4"]],
    "tables": [bytes([role]) + table for table in tables for role in range(8)],
    "stamps": tables,
    "tdms": files("tests/peers/tdms/*.tdms"),
    "traffic": [bytes([index]) + text for index, text in enumerate(fixed)] + [bytes([role]) + text for text in fenced(b"csv") for role in [4, 5]],
    "packages": small_package(),
}
# Every word of the language's reference, so that the fuzzer need not guess them letter by letter.
words = {word for page in files("docs/**/*.md") for word in re.findall(rb"`([a-zA-Z_/0-9]{2,24})`", page)}
(ROOT / "fuzz/corpus").mkdir(exist_ok=True)
(dictionary := ROOT / "fuzz/corpus/words.dict").write_bytes(b"".join(b'"%s"\n' % word for word in sorted(words)))

broken = []
for target in sys.argv[2:] or SEEDS:
    (corpus := ROOT / "fuzz/corpus" / target).mkdir(exist_ok=True)
    for index, seed in enumerate(SEEDS[target]):
        (corpus / f"seed-{index}").write_bytes(seed[:LONGEST])
    limits = [f"-max_total_time={sys.argv[1]}", f"-max_len={LONGEST}", "-timeout=20", "-rss_limit_mb=4000", f"-dict={dictionary}", "-print_final_stats=1"]
    # The library has no unsafe code, so it needs no sanitizer, and no nightly compiler. Overflows are checked.
    command = ["cargo", "fuzz", "run", "--sanitizer=none", "--codegen-units=16", "--no-cfg-fuzzing", target, "--", *limits]
    if subprocess.run(command, cwd=ROOT).returncode:
        broken.append(target)
sys.exit(f"broken: {', '.join(broken)}" if broken else 0)
