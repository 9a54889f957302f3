"""generate.py PROGRAM FOLDER: writes reference.md and cbone.1 from what cbone declares."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Declared = dict[str, Any]
KINDS = {"real": "number", "list": "numbers", "passthrough": "text"}

MANUAL = r""".\" Made by docs/generate.py.
.TH CBONE 1 "" "@VERSION@" "User Commands"
.SH NAME
cbone \- run numerical schemes on one problem, and compare them
.SH SYNOPSIS
.B cbone
.I COMMAND
.RI [ PROBLEM ]
.RI [ SCHEME ...]
.RI [ key = value ...]
.RI [ OPTION ...]
.SH DESCRIPTION
A scheme is a name from \fBcbone list\fR \fIPROBLEM\fR, or the path of a plugin, with a slash.
Its own options follow a colon, as in \fBfem:theta=0.55,tune=1/3\fR.
A bare \fIkey\fR=\fIvalue\fR goes to the problem, or else to each scheme that declares it.
Any number may be a constant formula, such as \fB2*pi\fR.
.SH COMMANDS
@COMMANDS@
.SH OPTIONS
@OPTIONS@
.SH EXIT STATUS
.TP
0
Done. In \fBcompare\fR, a scheme that fails is a row of the table.
.TP
1
\fBrun\fR ended other than ok, or \fBcheck\fR failed.
.TP
2
Bad input, an unsupported pair in \fBrun\fR, or a file that cannot be written.
.SH ENVIRONMENT
.TP
.BR CBONE_PLUGIN_PATH ", " CBONE_EXERCISE_PATH
Further folders of plugins and of exercises, with colons between them.
.TP
.B CBONE_ISA
The widest instruction set to use: generic, avx2 or avx512.
.TP
.B NO_COLOR
No colour on a terminal.
.SH FILES
.TP
.I ~/.config/cbone/schemes.conf
Your own names for plugins and presets.
.SH SEE ALSO
The manual, which starts at share/doc/cbone/README.md under cbone's prefix.
"""


def cbone(*words: str) -> str:
    """What it prints, with none of the user's own plugins."""
    return subprocess.run([sys.argv[1], *words], check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "XDG_CONFIG_HOME": "/nonexistent",
                               "CBONE_PLUGIN_PATH": ""}).stdout


def cell(text: str) -> str:
    return re.sub(r"([|*_<\[\\])", r"\\\1", text)


def code(text: str | None) -> str:
    return "`" + text.replace("|", "\\|") + "`" if text else ""


def parameter_table(parameters: list[Declared]) -> Iterator[str]:
    if parameters:
        yield "| Parameter | Default | Takes | Meaning |\n|---|---|---|---|"
    for p in parameters:
        kind = KINDS.get(p["type"], p["type"])
        takes = f"{kind} {code(p['range'])}".strip()
        yield f"| {code(p['name'])} | {code(p['default'])} | {takes} | {cell(p['help'])} |"
    if parameters:
        yield ""


def changes(preset: Declared, base: Declared) -> str:
    return " ".join(f"{p['name']}={p['default']}" for p in preset["parameters"]
                    if p not in base["parameters"])


def problem_section(problem: Declared, base: Declared) -> Iterator[str]:
    yield f"### Problem `{problem['name']}`\n\n{cell(problem['summary'])}."
    if problem["scheme"]:
        yield f"Its default scheme is `{problem['scheme']}`."
    if problem["preset"]:
        yield f"It is `{base['name']}` with `{changes(problem, base)}`.\n"
        return
    yield f"\n```text\n{problem['equation'].rstrip()}\n```\n"
    yield from parameter_table([p for p in problem["parameters"] if p["name"] != "probe"])


def scheme_section(form: str, schemes: list[Declared]) -> Iterator[str]:
    yield f"### Schemes for {form}\n"
    yield "| Scheme | Order | Stability | What it is |\n|---|---|---|---|"
    for s in schemes:
        yield (f"| `{s['name']}` | {s['order']} | {cell(s['stability'] or '')} "
               f"| {cell(s['summary'])} |")
    yield ""
    shared = [p for p in schemes[0]["parameters"] if all(p in s["parameters"] for s in schemes)]
    yield from parameter_table(shared + [
        {**p, "name": f"{s['name']}:{p['name']}"} for s in schemes if not s["preset"]
        for p in s["parameters"] if p not in shared])


def reference() -> Iterator[str]:
    yield ("# Reference\n\nEvery problem, scheme and parameter, by form. `./dev docs` makes this "
           "page from the plugins'\ndeclarations, which `cbone describe` also shows. Every problem "
           "takes `probe` too. A formula's\nvariables, and suggestions for a text, stand under "
           "\"Takes\".\n")
    problems = json.loads(cbone("list", "--json"))["problems"]
    forms = list(dict.fromkeys(problem["form"] for problem in problems))
    for form in forms + ["preconditioner", "eigen"]:
        yield f"## Form `{form}`\n"
        own = [problem for problem in problems if problem["form"] == form]
        for problem in own:
            yield from problem_section(problem, own[0])
        yield from scheme_section(form, json.loads(cbone("list", form, "--json"))["schemes"])


def roff(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")


def manual() -> str:
    commands, options = [], {}
    for name in re.findall(r"^  (\w+)  +[A-Z]", cbone("--help"), re.M):
        top, listed = cbone(name, "--help").split("\nOptions:\n")
        usage, summary, *paragraphs = top.strip().split("\n\n")
        own = {option: (value, meaning) for option, value, meaning in
               re.findall(r"^  (--[\w-]+) ([A-Z]*) +(.*)", listed, re.M)}
        options.update(own)
        commands += [".SS " + roff(usage.removeprefix("Usage: ")), roff(summary),
                     roff(f"Options: {', '.join(own)}.")]
        for paragraph in paragraphs:
            lines = [roff(line.strip()) for line in paragraph.splitlines()]
            examples = paragraph.startswith("Examples:")
            commands += [".IP", ".EX", *lines[1:], ".EE"] if examples else [".PP", *lines]
    described = [f".TP\n\\fB{roff(option)}\\fR \\fI{value}\\fR\n{roff(meaning)}"
                 for option, (value, meaning) in sorted(options.items())]
    return (MANUAL.replace("@VERSION@", cbone("--version").strip())
            .replace("@COMMANDS@", "\n".join(commands)).replace("@OPTIONS@", "\n".join(described)))


if __name__ == "__main__":
    Path(sys.argv[2], "reference.md").write_text("\n".join(reference()).rstrip() + "\n")
    Path(sys.argv[2], "cbone.1").write_text(manual())
