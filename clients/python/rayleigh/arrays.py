"""NumPy arrays that know what their axes are."""

from __future__ import annotations

from numbers import Real
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray


class NamedArray(np.ndarray):  # type: ignore[type-arg]
    """`dims` names the axes and `coords` labels each. What is computed from it has no names."""

    dims: tuple[str, ...] = ()
    coords: Mapping[str, NDArray[Any]] = {}

    def __new__(cls, values: ArrayLike, **coords: ArrayLike) -> NamedArray:
        labels = {name: np.asarray(axis) for name, axis in coords.items()}
        shape = [len(axis) for axis in labels.values()]
        # As float, JSON's null becomes NaN.
        array = np.asarray(values, dtype=float).reshape(shape).view(cls)
        array.dims = tuple(labels)
        array.coords = labels
        return array

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(array)
        return plain[()] if plain.ndim == 0 else plain

    def __repr__(self) -> str:
        axes = ", ".join(f"{name}: {len(self.coords[name])}" for name in self.dims)
        return f"NamedArray({axes})\n{np.asarray(self)}"

    def sel(self, **labels: object) -> NamedArray:
        """Picks by label and drops that axis: `patterns.sel(channel="Cz")`."""
        if unknown := set(labels) - set(self.dims):
            raise KeyError(f"No axis {sorted(unknown)}; the axes are {self.dims}")
        key = tuple(
            self._place(name, labels[name]) if name in labels else slice(None) for name in self.dims
        )
        kept = {name: self.coords[name] for name in self.dims if name not in labels}
        return NamedArray(self[key], **kept)

    def _place(self, name: str, label: object) -> int:
        """On an axis of times or frequencies, the nearest, up to a step beyond its ends."""
        axis = self.coords[name]
        if axis.dtype.kind == "f" and axis.size and isinstance(label, Real):
            distances = np.abs(axis - float(label))
            step = np.abs(np.diff(axis)).max(initial=1e-9)
            if not distances.min() <= step:
                raise KeyError(f"No {name} {label}: the axis runs from {axis[0]} to {axis[-1]}")
            return int(distances.argmin())
        if label not in axis.tolist():
            raise KeyError(f"No {name} {label!r}")
        return int(axis.tolist().index(label))
