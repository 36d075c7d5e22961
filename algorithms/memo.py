"""Reusing the last result of an oracle, and counting the real calls."""

from collections.abc import Callable
from typing import Any


class LastCall:
    """Calls ``function`` unless it gets the very object that it got last time.

    Identity is enough because no iterate is ever changed in place.
    """

    __slots__ = ("_argument", "_function", "_result", "calls")

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function
        self._argument: Any = None
        self._result: Any = None
        self.calls = 0

    def __call__(self, argument: Any) -> Any:
        if argument is not self._argument:
            self._result, self._argument = self._function(argument), argument
            self.calls += 1
        return self._result

    def remember(self, argument: Any, result: Any) -> None:
        """Take a result that is known already."""
        self._argument, self._result = argument, result
