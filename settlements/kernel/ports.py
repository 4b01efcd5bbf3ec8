"""How a lower app asks a higher one: it declares a protocol and a port, which `config.wiring` binds.

The lower app declares both in its `ports.py`. The higher app's `adapters.py` is the implementation: a module
whose functions are the protocol's methods. Where several apps take part, the port holds a sequence of
implementations, which are called in its order.
"""

from typing import Any, Generic, TypeVar

T = TypeVar("T")
PORTS: list["Port[Any]"] = []


class Port(Generic[T]):
    """The place for an implementation of the protocol `T`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.bound: T | None = None
        PORTS.append(self)

    def bind(self, implementation: T) -> None:
        self.bound = implementation

    def get(self) -> T:
        if self.bound is None:
            raise RuntimeError(f"nothing is bound to the port {self.name}; see config.wiring")
        return self.bound
