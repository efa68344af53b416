"""An analysis is a request model, a result model and one function, registered once."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar, get_type_hints

from fractile.schemas.analyses.common import Envelope
from fractile.schemas.base import Input, model_at_run_time
from fractile.services.analyses import kinds

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Kind:
    name: str
    description: str
    example: dict[str, Any]
    request: type[Input]
    envelope: type[Envelope[Any, Any]]
    function: Callable[..., Any]
    brief: bool
    """Whether it takes only milliseconds on a small sample, whatever else the request holds."""


_REGISTERED: dict[str, Kind] = {}


def analysis(
    name: str, *, example: dict[str, Any], brief: bool = False
) -> Callable[[Function], Function]:
    """Register `function(request, context) -> result`. Its docstring describes the operation."""

    def register(function: Function) -> Function:
        hints = get_type_hints(function)
        description = inspect.getdoc(function) or ""
        generic: Any = Envelope
        envelope = model_at_run_time(
            f"{_class_name(name)}Analysis",
            generic[hints["request"], hints["return"]],
            description.splitlines()[0],
            kind=Literal[name],
        )
        _REGISTERED[name] = Kind(
            name, description, example, hints["request"], envelope, function, brief
        )
        return function

    return register


@cache
def all_kinds() -> dict[str, Kind]:
    for module in pkgutil.iter_modules(kinds.__path__):
        importlib.import_module(f"{kinds.__name__}.{module.name}")
    return dict(sorted(_REGISTERED.items()))


def _class_name(name: str) -> str:
    return name.title().replace("-", "")
