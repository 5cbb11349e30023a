# SPDX-License-Identifier: GPL-2.0-only
# mypy: disable-error-code="import"
"""Reads our bindings, which give each part's bus, addresses and outputs.

A part is one compatible, such as "maxim,max6965". The parts that share a
binding are a family.
"""

from __future__ import annotations

import posixpath
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

# A mapping of JSON Schema's keywords, or True or False.
Schema = Any

HERE = Path(__file__).resolve().parent
DIRECTORY = HERE.parents[1] / "Documentation/devicetree/bindings"
TYPES = "/schemas/types.yaml#/definitions/"
CHAIN = "#daisy-chained-devices"
LED = "^led@[0-9a-f]+$"

BY_NAME = ("properties", "patternProperties", "dependencies",
           "dependentRequired", "dependentSchemas", "$defs", "definitions")
NESTED = ("allOf", "anyOf", "oneOf", "not", "if", "then", "else", "items",
          "contains", "additionalProperties", "unevaluatedProperties")
PLAIN = ("$ref", "type", "required", "const", "enum", "minimum", "maximum",
         "multipleOf", "pattern", "minItems", "maxItems", "uniqueItems",
         "minLength", "maxLength", "$id", "$schema", "title", "maintainers",
         "description", "select", "default", "deprecated", "examples",
         "unused")


class Unreadable(Exception):
    """A binding says something that would go unchecked."""


class Part(NamedTuple):
    compatible: str
    binding: Schema
    # The name of the part's binding: "max6971" for every shift register.
    family: str
    bus: str
    # The addresses that an I2C part can have.
    addresses: list[int]
    # How many outputs one chip has.
    outputs: int
    most_chips: int

    @property
    def name(self) -> str:
        return self.compatible.partition(",")[2].upper()


def read(path: Path) -> Schema:
    loader: Any = type("Loader", (getattr(yaml, "CSafeLoader",
                                          yaml.SafeLoader),), {})
    # In YAML 1.2, "on" and "off" are words.
    loader.add_constructor("tag:yaml.org,2002:bool", lambda _, node: {
        "true": True, "false": False}.get(node.value, node.value))
    return yaml.load(path.read_bytes(), loader)


def within(schema: Schema) -> Iterator[Schema]:
    """Yields the schema and all that are written inside it."""
    if isinstance(schema, list):
        for item in schema:
            yield from within(item)
    elif isinstance(schema, dict):
        yield schema
        for keyword, value in schema.items():
            if keyword in BY_NAME:
                yield from within(list(value.values()))
            elif keyword in NESTED:
                yield from within(value)


def constants(schema: Schema) -> list[Any]:
    return [value for each in within(schema) for value in
            each.get("enum", [each["const"]] if "const" in each else [])]


def said_of(binding: Schema, compatible: str, *path: Any) -> list[Any]:
    """Returns what the binding has at `path`, in general and for one part."""
    found = [binding]
    for branch in binding.get("allOf", []):
        if names := constants(branch.get("if", {}).get("properties", {}).get(
                "compatible")):
            found.append(branch.get("then" if compatible in names else "else",
                                    {}))
    for key in path:
        found = [each[key] for each in found
                 if isinstance(each, list) or key in each]
    return found


def read_part(compatible: str, binding: Schema) -> Part:
    is_spi = any(schema.get("$ref", "").startswith("/schemas/spi/")
                 for schema in within(binding))
    regs = said_of(binding, compatible, "properties", "reg")
    last = min(said_of(binding, compatible, "patternProperties", LED,
                       "properties", "reg", "items", 0, "maximum"))
    chips = min(said_of(binding, compatible, "properties", CHAIN, "maximum"),
                default=1)
    return Part(compatible, binding,
                family=Path(binding["$id"]).stem.partition(",")[2],
                bus="SPI" if is_spi else "I2C",
                addresses=min(map(constants, regs), key=len, default=[]),
                outputs=(last + 1) // chips, most_chips=chips)


class Bindings:
    def __init__(self, directory: Path = DIRECTORY) -> None:
        ours = {f"/schemas/{path.relative_to(directory)}": read(path)
                for path in sorted(directory.rglob("*.yaml"))}
        self.files = {**read(HERE / "kernel.yaml"), **ours}
        for name, binding in self.files.items():
            for schema in list(within(binding)):
                self.link(name, schema)

        self.parts = {
            compatible: read_part(compatible, binding)
            for binding in ours.values() for compatible in
            constants(binding.get("properties", {}).get("compatible"))}

    def link(self, file: str, schema: Schema) -> None:
        """Turns a $ref into the "kind" of a value, or the schema "base"."""
        for keyword in schema.keys() - {*BY_NAME, *NESTED, *PLAIN}:
            raise Unreadable(f'{file} has the keyword "{keyword}", which '
                             f"{HERE.name}/schema.py does not know")
        reference = schema.get("$ref", "")
        if reference.startswith(TYPES):
            schema["kind"] = reference[len(TYPES):]
        elif reference:
            name, _, pointer = reference.partition("#")
            name = posixpath.normpath(posixpath.join(
                posixpath.dirname(file), name)) if name else file
            if name not in self.files:
                raise Unreadable(f"{file} refers to {name}, which "
                                 f"{HERE.name}/kernel.yaml does not sum up")
            schema["base"] = self.files[name]
            for key in pointer.split("/")[1:]:
                schema["base"] = schema["base"][key]

    def parts_with(self, name: str) -> list[Part]:
        """Returns the parts whose own binding allows the property."""
        return [part for part in self.parts.values() if any(
            schema.get("properties", {}).get(name, False) is not False
            for schema in within(part.binding))]
