"""Prints, as JSON, what palworld-save-tools reads in a Level.sav and in a player's file."""

import contextlib
import json
import sys
from pathlib import Path
from typing import Any

from palworld_save_tools.gvas import GvasFile
from palworld_save_tools.palsav import decompress_sav_to_gvas
from palworld_save_tools.paltypes import PALWORLD_CUSTOM_PROPERTIES, PALWORLD_TYPE_HINTS

# Its decoder of map objects is for a later game than the rest of it.
DECODERS = {
    path: decoder
    for path, decoder in PALWORLD_CUSTOM_PROPERTIES.items()
    if not path.endswith(("MapObjectSaveData", "ModuleMap"))
}
WANTED = [
    "CharacterSaveParameterMap",
    "CharacterContainerSaveData",
    "GroupSaveDataMap",
    "ItemContainerSaveData",
    "DynamicItemSaveData",
]


def plain(node: Any) -> Any:
    """A value without its types."""
    if isinstance(node, list):
        return [plain(element) for element in node]
    if not isinstance(node, dict):
        return node
    if "values" in node:
        return plain(node["values"])
    if "value" in node and "type" in node:
        return plain(node["value"])
    return {name: plain(child) for name, child in node.items()}


def read(path: str) -> Any:
    payload, _ = decompress_sav_to_gvas(Path(path).read_bytes())
    with contextlib.redirect_stdout(sys.stderr):
        return plain(GvasFile.read(payload, PALWORLD_TYPE_HINTS, DECODERS).properties)


world = read(sys.argv[1])["worldSaveData"]
found = {name: world[name] for name in WANTED}
json.dump({**found, "player": read(sys.argv[2])["SaveData"]}, sys.stdout, default=str)
