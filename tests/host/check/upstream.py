#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""upstream.py TEST ARGUMENT...

Holds what the check knows against the kernel's source, the bindings,
dt-validate and the drivers' own tests.
"""

import importlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HOST = Path(__file__).resolve().parents[1]
sys.dont_write_bytecode = True
sys.path[:0] = [str(HOST.parents[1] / "tools/check"), str(HOST)]
bindings, compatibles, nodes, schema, tree, triggers = map(
    importlib.import_module,
    "bindings compatibles nodes schema tree triggers".split())
descriptions = importlib.import_module("descriptions")


def tree_of(body):
    result = tree.Tree()
    result.apply(nodes.unflatten(subprocess.run(
        ["dtc", "-q", "-@", "-O", "dtb", "-"], check=True,
        input=f"/dts-v1/; /plugin/; {body}".encode(),
        stdout=subprocess.PIPE).stdout, "test"), "test")
    return result


def errors(known, chip):
    part = compatibles.part_of(chip, known.parts)
    return [str(finding) for finding in schema.Judge(known, part).chip(chip)
            if finding.is_error]


def verdicts(processed_schema, seed):
    maker, known = descriptions.Maker(int(seed)), bindings.Bindings()
    chips = [maker.chip() for _ in range(descriptions.COUNT)]
    refused = descriptions.refused_by(processed_schema, chips)
    assert 10 < len(refused) < len(chips) - 10, len(refused)

    compiled = [node for node in tree_of(
        "&{/} { %s };" % descriptions.buses(chips)).walk()
        if node.name.startswith("chip")]
    assert len(compiled) == len(chips)
    for index, node in enumerate(compiled):
        found = errors(known, node)
        assert bool(found) == (index in refused), (
            found, descriptions.render(chips[index]))


def drivers_complaints(blob):
    """Takes the overlay of the suite "refusals" or "slips"."""
    judged = 0
    for chip, found in descriptions.findings_by_chip(
            Path(blob).read_bytes()).items():
        found = [each for each in found if "test," not in each.sentence]
        # Only the wires or the controller can tell of these.
        if any(name.startswith("sim,") and name != "sim,warns"
               for name in [*chip.properties, *chip.parent.properties]):
            continue
        if "test,refused" in chip:
            assert any(each.is_error for each in found), (chip.name, found)
        else:
            assert bool(found) == ("sim,warns" in chip), (chip.name, found)
        judged += 1
    assert judged > 25, judged


def kernel_bindings(directory):
    summed_up = bindings.read(bindings.HERE / "kernel.yaml")
    for name, ours in summed_up.items():
        if not name.startswith("/schemas/"):
            continue
        theirs = bindings.read(Path(directory, name[len("/schemas/"):]))
        for key, rule in theirs["properties"].items():
            own = schema.rules_for(key, [schema.Rule(ours)])
            assert own or key == "$nodename", f"{name}: {key}"
            if key in ("default-state", "color"):
                for limit in "enum", "maximum":
                    assert own[0].get(limit) == rule.get(limit), key


def kernel_triggers(source):
    names = set()
    for file in Path(source, "drivers/leds/trigger").glob("*.c"):
        names.update(re.findall(r'(?:\.name\s*= |register_simple\()"(.+?)"',
                                file.read_text()))
    assert len(names) > 10
    assert names <= set(triggers.NAMES), names - set(triggers.NAMES)


def other_compatibles(source):
    parts = bindings.Bindings().parts
    vendors = "|".join({"adi", *(name.split(",")[0] for name in parts)})
    names = set(subprocess.run(
        ["grep", "-rhoE", rf"\b({vendors}),[a-z]+[0-9]{{2}}[a-z0-9-]*",
         f"{source}/Documentation/devicetree/bindings"], check=True,
        text=True, stdout=subprocess.PIPE).stdout.split()) - set(parts)
    assert len(names) > 300
    for name in names:
        found = list(compatibles.near_miss(nodes.Node("x"), name, parts))
        assert not any(finding.is_error for finding in found), found


def parts():
    known = bindings.Bindings().parts.values()
    assert all(bool(part.addresses) == (part.bus == "I2C") for part in known)
    outputs = {part.name: part.outputs for part in known}
    assert outputs.items() >= {
        "MAX6947": 10, "MAX6958": 36, "MAX6964": 17, "MAX6965": 9,
        "MAX6978": 8, "MAX6979": 16, "TLC5917": 8, "TLC5926": 16,
        "MAX7221": 64}.items(), outputs


def changed_binding():
    with tempfile.TemporaryDirectory() as directory:
        shutil.copytree(bindings.DIRECTORY, directory, dirs_exist_ok=True)
        file = Path(directory, "leds/maxim,max6971.yaml")
        text = file.read_text().replace(
            "      - maxim,max6968\n", "      - acme,sr16\n").replace(
            "\nproperties:\n", "\nproperties:\n  acme,nap-ms:\n"
            "    maximum: 7\n")
        file.write_text(text)
        known = bindings.Bindings(Path(directory))
        for value, expected in (7, []), (8, ["7 is the most"]):
            chip = tree_of('&spi1 { a@0 { compatible = "acme,sr16"; reg = <0>;'
                           "acme,nap-ms = <%d>; }; };" % value).find("&spi1")
            found = errors(known, chip.child("a@0"))
            assert len(found) == len(expected), found
            assert all(text in found[0] for text in expected), found

        for unknown in "propertyNames: false", "$ref: /schemas/new.yaml#":
            file.write_text(f"{text}\n{unknown}\n")
            try:
                bindings.Bindings(Path(directory))
            except bindings.Unreadable:
                continue
            sys.exit(f"{unknown} is passed over")


globals()[sys.argv[1]](*sys.argv[2:])
