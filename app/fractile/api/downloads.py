"""Replies that a browser saves as a file."""

import re
from typing import Any
from urllib.parse import quote

from fastapi import Response


def download(name: str, content: bytes, media_type: str) -> Response:
    """The name is a user's text, so it is sent only in the two escaped forms of RFC 6266."""
    fallback = re.sub(r"[^A-Za-z0-9._-]+", "_", name)
    encoded = quote(re.sub(r"[/\\\x00-\x1f]", "_", name), safe="")
    headers = {
        "Content-Disposition": f"attachment; filename=\"{fallback}\"; filename*=UTF-8''{encoded}",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(content, headers=headers, media_type=media_type)


def file_responses(description: str, *media_types: str) -> dict[int | str, dict[str, Any]]:
    binary = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"description": description, "content": dict.fromkeys(media_types, binary)}}
