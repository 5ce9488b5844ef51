"""Recordings on the server."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import NamedArray
from .jobs import Job
from .tables import Table
from .transport import Json, PathLike, Transport


def download_array(transport: Transport, path: str, **query: object) -> NDArray[Any]:
    with tempfile.TemporaryDirectory() as folder:
        file = transport.download(path, Path(folder, "array.npy"), **query)
        array: NDArray[Any] = np.load(file)
    return array


class Dataset(Job):
    """An uploaded or derived recording."""

    collection = "datasets"

    def info(self) -> Json:
        """Its sampling, channels, event labels and warnings."""
        return self._finished()

    def events(self) -> Table:
        self._finished()
        return Table(self._transport.items(f"{self._path}/events", limit=10_000))

    def samples(self) -> NamedArray:
        """Channels x time, or epochs x channels x time."""
        info = self.info()
        epochs: Json = {} if info["nEpochs"] is None else {"epoch": np.arange(info["nEpochs"])}
        return NamedArray(
            download_array(self._transport, f"{self._path}/samples.npy"),
            **epochs,
            channel=[channel["name"] for channel in info["channels"]],
            time=(info["tmin"] or 0) + np.arange(info["nSamples"]) / info["sfreq"],
        )

    def save(self, path: PathLike) -> Path:
        """As .npy, .mat, or .zip for BrainVision."""
        self._finished()
        return self._transport.download(f"{self._path}/samples{Path(path).suffix}", path)

    def correct_channel(self, name: str, **changes: object) -> None:
        """Sets `bad`, `type` or `position` for analyses submitted from now on."""
        body = {"channels": [dict(changes, name=name)]}
        self._transport.write("PATCH", f"{self._path}/channels", body)
