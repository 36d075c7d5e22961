"""What the commands share: exit statuses and the JSON envelope."""

import json
from collections.abc import Mapping
from enum import IntEnum
from typing import Any

SCHEMA = 1


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130


def print_json(fields: Mapping[str, Any]) -> None:
    print(json.dumps({"schema": SCHEMA, **fields}, indent=2, allow_nan=False))
