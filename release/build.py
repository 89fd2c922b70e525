#!/usr/bin/env python3
"""Builds the release files: for each target an archive and a Python wheel, and their checksums.

    release/build.py                                 for this machine
    release/build.py host x86_64-pc-windows-gnu      and for Windows too
"""

import argparse
import base64
import gzip
import hashlib
import io
import json
import os
import platform
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["package"]
NAME = f"{PACKAGE['name']}-{PACKAGE['version']}"
WITH_THE_PROGRAM = ["README.md", "README.ja.md", "LICENSE", "docs", "projects"]
LICENCE_FILES = ("license", "licence", "copying", "notice", "unlicense", "copyright")

Files = dict[str, bytes]


def output_of(*command: str, **options) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8", **options).stdout


def host() -> str:
    return output_of("rustc", "--print", "host-tuple").strip()


def compile_for(target: str) -> bytes:
    command, environment = ["cargo", "build", "--locked", "--release", "--message-format=json-render-diagnostics"], dict(os.environ)
    if target != host():
        command += ["--target", target]
    if not Path(output_of("rustc", "--print", "target-libdir", "--target", target).strip()).is_dir():
        # No standard library is installed for it. Debian's toolchain can build one from its source.
        environment |= {"PATH": f"/usr/bin{os.pathsep}{environment['PATH']}", "RUSTC_BOOTSTRAP": "1"}
        command = [shutil.which("cargo", path=environment["PATH"]), *command[1:], "-Zbuild-std=std,panic_unwind"]
    messages = map(json.loads, output_of(*command, env=environment).splitlines())
    return Path(next(message["executable"] for message in messages if message.get("executable"))).read_bytes()


def third_party_licences(target: str) -> bytes:
    """Each crate that the program is built from, with the licence files that it ships. Those of the fonts are among them."""
    metadata = json.loads(output_of("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target))
    needs = {
        node["id"]: [own["pkg"] for own in node["deps"] if any(kind["kind"] is None for kind in own["dep_kinds"])]
        for node in metadata["resolve"]["nodes"]
    }
    used, waiting = set(), list(needs[metadata["resolve"]["root"]])
    while waiting:
        if (crate := waiting.pop()) not in used:
            used.add(crate)
            waiting += needs[crate]
    crates = sorted((crate for crate in metadata["packages"] if crate["id"] in used), key=lambda crate: (crate["name"], crate["version"]))
    lines, texts = ["weldlife is built from these crates.", ""], {}
    for crate in crates:
        title = f"{crate['name']} {crate['version']}"
        lines.append(f"{title}: {crate['license'] or 'see its files below'}; {crate['repository'] or ', '.join(crate['authors'])}")
        for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if file.is_file() and file.name.lower().startswith(LICENCE_FILES):
                texts.setdefault(file.read_text(encoding="utf-8", errors="replace"), []).append(title)
    for text, titles in texts.items():
        lines += ["", "=" * 80, ", ".join(titles), "=" * 80, text]
    return "\n".join(lines).encode()


def zipped(files: Files, program: str) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, contents in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, (0o100755 if name == program else 0o100644) << 16
            archive.writestr(entry, contents, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def tarred(files: Files, program: str) -> bytes:
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name, contents in files.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode = len(contents), 0o755 if name == program else 0o644
            archive.addfile(entry, io.BytesIO(contents))
    return gzip.compress(buffer.getvalue(), mtime=0)


def wheel_platform(target: str) -> str:
    processor = target.split("-")[0]
    if "windows" in target:
        return {"x86_64": "win_amd64", "aarch64": "win_arm64"}[processor]
    if "darwin" in target:
        return f"macosx_11_0_{processor.replace('aarch64', 'arm64')}"
    # The program needs no later C library than the one that it was linked with.
    return f"manylinux_{platform.libc_ver()[1].replace('.', '_')}_{processor}"


def wheel(target: str, program: str, binary: bytes, licences: bytes) -> tuple[str, bytes]:
    """pip puts what is in `scripts` on the PATH, so the wheel needs no Python code."""
    tag, about, script = f"py3-none-{wheel_platform(target)}", f"{NAME}.dist-info", f"{NAME}.data/scripts/{program}"
    fields = {"Metadata-Version": "2.1", "Name": PACKAGE["name"], "Version": PACKAGE["version"], "Summary": PACKAGE["description"], "License": PACKAGE["license"]}
    files = {
        script: binary,
        f"{about}/METADATA": "".join(f"{key}: {value}\n" for key, value in fields.items()).encode(),
        f"{about}/WHEEL": f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
        f"{about}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{about}/THIRD-PARTY-LICENCES.txt": licences,
    }
    digest = lambda contents: base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
    record = [f"{name},sha256={digest(contents)},{len(contents)}\n" for name, contents in files.items()]
    files[f"{about}/RECORD"] = "".join([*record, f"{about}/RECORD,,\n"]).encode()
    return f"{NAME}-{tag}.whl", zipped(files, script)


def release_files(target: str) -> Files:
    is_windows = "windows" in target
    program, binary, licences = "weldlife.exe" if is_windows else "weldlife", compile_for(target), third_party_licences(target)
    tracked = output_of("git", "ls-files", "-z", *WITH_THE_PROGRAM).split("\0")[:-1]
    files = {program: binary, "THIRD-PARTY-LICENCES.txt": licences} | {name: (ROOT / name).read_bytes() for name in tracked}
    in_folder = {f"{NAME}/{name}": contents for name, contents in files.items()}
    archive = (zipped if is_windows else tarred)(in_folder, f"{NAME}/{program}")
    return dict([(f"{NAME}-{target}.{'zip' if is_windows else 'tar.gz'}", archive), wheel(target, program, binary, licences)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("targets", nargs="*", default=["host"], help="Rust target names, or `host`")
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    options = parser.parse_args()
    files: Files = {}
    for target in options.targets:
        files |= release_files(host() if target == "host" else target)
    files["SHA256SUMS"] = "".join(f"{hashlib.sha256(contents).hexdigest()}  {name}\n" for name, contents in files.items()).encode()
    options.out.mkdir(parents=True, exist_ok=True)
    for name, contents in files.items():
        (options.out / name).write_bytes(contents)
        print(f"{options.out / name}  {len(contents) / 2**20:.1f} MiB")


if __name__ == "__main__":
    main()
