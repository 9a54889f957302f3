"""extremes.py PROGRAM FOLDER: more seeds for `words`, which blind mutation would seldom reach.

Each takes a line of seeds/words.txt, picks a scheme, and gives one parameter an extreme value.
"""

import json
import subprocess
import sys
from pathlib import Path

NUMBERS = "0 -1 1e-320 1e-30 1e30 1e308 -1e308".split()
VALUES = {"real": NUMBERS, "integer": "0 1 2 3 2^31 2^32+4 2^53".split(),
          "list": [*NUMBERS, "1,1", "0,0,0", "1e308,-1e308"],
          "formula": [*NUMBERS, "1/x", "1/t", "exp(99*x)"], "text": [*NUMBERS, "", ",", ";", ":"]}


def declared(*words):
    return json.loads(subprocess.check_output([sys.argv[1], *words, "--json"]))


def settings(choice):
    return [f"{p['name']}={value}" for p in choice["parameters"] for value in
            (p["range"].split("|") if p["type"] == "choice" else VALUES.get(p["type"], []))]


def seeds():
    for line in (Path(__file__).parent / "seeds" / "words.txt").read_text().splitlines():
        problem, *words = line.split()
        bare = " ".join(word for word in words if "=" in word.split(":")[0])
        schemes = declared("list", problem)["schemes"]
        for i, setting in enumerate(settings(declared("describe", problem))):
            yield f"{line} {setting}"
            yield f"{problem} {schemes[i % len(schemes)]['name']} {bare} {setting}"
        for scheme in schemes:
            yield from (f"{problem} {scheme['name']}:{each} {bare}" for each in settings(scheme))


for number, seed in enumerate(seeds()):
    Path(sys.argv[2], f"extreme-{number}").write_text(" ".join(seed.split()))
