"""One log line for each request, under an id that the reply carries too."""

import logging
import re
import secrets
import time
from urllib.parse import quote

from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOGGER = logging.getLogger("fractile.requests")

_HEADER = b"x-request-id"
_PLAIN_ID = re.compile(rb"[A-Za-z0-9._-]{1,64}")


class RequestLog:
    """Headers, queries and bodies stay out of the log, since any of them may hold a secret."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        given = next((value for name, value in scope["headers"] if name == _HEADER), b"")
        request_id = given.decode() if _PLAIN_ID.fullmatch(given) else secrets.token_hex(8)
        scope.setdefault("state", {})["request_id"] = request_id
        started, status = time.perf_counter(), 500

        async def stamped(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (_HEADER, request_id.encode())]
            await send(message)

        try:
            return await self.app(scope, receive, stamped)
        finally:
            store = scope["state"].get("store")
            LOGGER.info(
                "id=%s %s %s %d %.1f ms key=%s",
                request_id,
                scope["method"],
                quote(scope["path"]),
                status,
                1000 * (time.perf_counter() - started),
                (store and store.caller.name) or "-",
            )
