"""The reply to a probe."""

from typing import Literal

from fractile.schemas.base import Output


class Health(Output):
    status: Literal["ok"]
    version: str
