"""Reading request bodies within the limits."""

from collections.abc import AsyncGenerator
from typing import Any

from fastapi import Request
from pydantic_core import from_json

from fractile.core.errors import InvalidInputError
from fractile.services.errors import TooLargeError
from fractile.services.specimens import require_within_limit
from fractile.settings import Settings

_SPECIMEN_LISTS = ("specimens", "strengths_mpa")


class LimitedRequest(Request):
    """Counts the body as it arrives, since a chunked one does not declare its length."""

    limit: int

    @property
    def settings(self) -> Settings:
        settings: Settings = self.app.state.service.settings
        return settings

    async def stream(self) -> AsyncGenerator[bytes, None]:
        limit = self.limit
        declared = self.headers.get("content-length", "")
        received = 0
        if not (declared.isdecimal() and int(declared) > limit):
            async for chunk in super().stream():
                received += len(chunk)
                if received > limit:
                    break
                yield chunk
            else:
                return
        raise TooLargeError(f"The body is over the limit of {limit:,} bytes. Send less at once.")

    async def json(self) -> Any:
        if not hasattr(self, "_json"):
            self._json = await self._parse()
        return self._json

    async def _parse(self) -> Any:
        body = await self.body()
        try:
            document = from_json(body.removeprefix(b"\xef\xbb\xbf"))
        except ValueError as error:
            raise InvalidInputError(f"The body is not valid JSON: {error}.") from None
        if len(body) > 2 * self.settings.max_specimens:
            _check_counts(document, self.settings.max_specimens, ())
        return document


def _check_counts(node: object, limit: int, path: tuple[str, ...]) -> None:
    """Refuse an oversized sample before a model is built for each of its specimens."""
    if isinstance(node, dict):
        for key, value in node.items():
            if key in _SPECIMEN_LISTS and isinstance(value, list):
                require_within_limit(len(value), limit, ".".join([*path, key]))
            elif key != "metadata":
                _check_counts(value, limit, (*path, key))
    elif isinstance(node, list) and node and isinstance(node[0], dict):
        for index, value in enumerate(node):
            _check_counts(value, limit, (*path, str(index)))
