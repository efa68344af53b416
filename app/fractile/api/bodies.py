"""Reading request bodies within the limits."""

from collections.abc import AsyncGenerator, Callable, Coroutine
from typing import Any, ClassVar

from fastapi import Request, Response
from fastapi.params import Form
from fastapi.routing import APIRoute
from pydantic_core import from_json

from fractile.api.queries import query_names, refuse_unknown
from fractile.core.errors import InvalidInputError
from fractile.services.errors import TooLargeError
from fractile.services.specimens import require_within_limit
from fractile.settings import Settings

_SPECIMEN_LISTS = ("specimens", "strengths_mpa")
_FORM_OVERHEAD_BYTES = 2**17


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


class LimitedRoute(APIRoute):
    upload_limit: ClassVar[str | None] = None
    """The setting that limits a multipart body, on a router that takes files."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()
        takes_form = self.body_field is not None and isinstance(self.body_field.field_info, Form)
        media_type = "multipart/form-data" if takes_form else "application/json"
        known = query_names(self.dependant)

        async def limited(request: Request) -> Response:
            refuse_unknown(request, known)
            sent_type = request.headers.get("content-type", "").lower()
            if self.body_field is not None and media_type.split("/")[1] not in sent_type:
                raise InvalidInputError(
                    f"Send the body with the header Content-Type: {media_type}.",
                    field="Content-Type",
                )
            guarded = LimitedRequest(request.scope, request.receive)
            guarded.limit = guarded.settings.max_json_bytes
            if takes_form and self.upload_limit:
                guarded.limit = getattr(guarded.settings, self.upload_limit) + _FORM_OVERHEAD_BYTES
            return await handler(guarded)

        return limited
