"""Records what a released corrstats takes and prints, for ReleasedToolTests.

    python3 record_tool.py PATH_OF_CORRSTATS tool-1.0

The folder gets the input files, and interface.json with each command's options and the JSON members of each call.
A record is never made again with a later tool: a new release gets a new folder.
"""
import json
import random
import re
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

# They run in this order in one folder, each with --json. Together they use every option and every form of output.
CALLS = [
    "paper --samples 100 --realizations 100 --seed 2 --threads 1 --out paper",
    "predict --curve four:1,3 --curve-y two --rho 0.5 --samples 1e5",
    "predict --curve vlba --rho 0.3 --phase 30 --samples 100 --plot phase.svg",
    "predict --curve reduced:1,3 --rho -0.5 --samples 100 --real",
    "predict --curve uniform:16,0.3352 --rho 0.1 --samples 100 --order 4",
    "simulate --curve vlba --curve-y three:0.612 --rho 0.5 --phase 45 --samples 50 --realizations 200 --csv all.csv",
    "simulate --curve unquantized --rho 0.5 --real --samples 50 --realizations 200 --seed 3 --threads 1",
    "simulate --curve vlba --rho 0.3+0.4i --samples 50 --realizations 200 --keep --shard 0/1 --out shards",
    "merge shards --csv merged.csv",
    "simulate --curve vlba --rho 0.3 --real --samples 32000 --vdif real.vdif",
    "simulate --curve mwa --rho 0.3+0.4i --samples 8000 --vdif complex.vdif",
    "correct real.csv --curve vlba --curve-y two --samples 1000 --normalized --decimal point --encoding latin1",
    "correct complex.csv --curve mwa",
    "correct real.csv --curve mwa --real --out corrected.json",
    "threshold --curve four:1,3 --curve-y two --samples 20 --false-alarm 1e-3 --rho 0.1 --real --plot tail.svg",
    "design --levels 4 --family uniform --efficiency 0.85 --out best.json --plot range.svg",
    "design --levels 4 --weights 1,3 --rho 0.5 --aim error",
    "predict --curve best.json --rho 0.5 --samples 100",
    "analyze real.vdif --pair 0:0,1:0 --weights -3,-1,1,3 --frame-rate 1000 --all",
    "analyze complex.vdif --twos-complement",
    "analyze real.vdif real.vdif --pair 0:0:0,1:1:0",
    "analyze damaged.vdif",
]


def damaged_recording() -> bytes:
    """Two-bit frames with a gap, junk and a cut frame at the end. Thread 1 is dead."""
    noise = random.Random(1)
    payload_bytes = 64

    def frame(thread: int, number: int) -> bytes:
        header = struct.pack("<8I", 100, number, (32 + payload_bytes) // 8, 1 << 26 | thread << 16, 0, 0, 0, 0)
        return header + (noise.randbytes(payload_bytes) if thread == 0 else bytes(payload_bytes))

    def frames(*numbers: int) -> bytes:
        return b"".join(frame(thread, number) for number in numbers for thread in (0, 1))

    return frames(0, 1, 2) + b"junk" * 10 + frames(4, 5, 6) + frame(0, 7)[:50]


def members(node: object, path: str) -> Iterator[tuple[str, str]]:
    """The path and kind of every value within a node. The items of a list share one path."""
    kinds = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}
    yield path, kinds.get(type(node), "null")
    if isinstance(node, dict):
        for name, member in node.items():
            yield from members(member, f"{path}.{name}")
    elif isinstance(node, list):
        for item in node:
            yield from members(item, f"{path}[]")


def options(help_text: str) -> list[str]:
    """Each option as the help shows it: its name, with a placeholder if it takes a value."""
    return re.findall(r"^  (--[a-z-]+(?: <\S+>)?)", help_text, re.MULTILINE)


def record(tool: Path, folder: Path) -> dict[str, object]:
    def run(line: str) -> str:
        return subprocess.run([tool, *line.split()], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    commands = re.findall(r"^  (\w+)", run("--help").split("Commands:")[1].split("Examples:")[0], re.MULTILINE)
    all_options = {command: options(run(f"{command} --help")) for command in commands}
    calls = {}
    for call in CALLS:
        line = f"{call} --json"
        printed = run(line)
        found = members(json.loads(printed), "$") if printed else []
        calls[line] = sorted({f"{path} {kind}" for path, kind in found})
    return {"version": run("--version").strip(), "options": all_options, "calls": calls}


def main(tool: Path, destination: Path) -> None:
    inputs = destination / "inputs"
    inputs.mkdir(parents=True)
    (inputs / "real.csv").write_text("baseline,r\n1-2,0.25\n1-3,n/a\n")
    (inputs / "complex.csv").write_text("re,im,samples,power_x,power_y\n0.121,-0.043,20000,1.886,3.338\n")
    (inputs / "damaged.vdif").write_bytes(damaged_recording())
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(inputs, folder, dirs_exist_ok=True)
        interface = record(tool, Path(folder))
    (destination / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
