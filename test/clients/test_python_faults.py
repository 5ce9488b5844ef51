"""The Python client on a connection that breaks. Run by python.test.ts."""

import uuid

import numpy as np
import pytest
import requests

import rayleigh
from rayleigh import uploads


class Unreliable(requests.adapters.HTTPAdapter):
    """Reaches the real server, but loses every other answer and half of every other chunk."""

    def __init__(self):
        super().__init__()
        self.seen = {"POST": 0, "PATCH": 0}
        self.bytes_sent = 0

    def send(self, request, **options):
        if request.method not in self.seen:
            return super().send(request, **options)
        self.seen[request.method] += 1
        breaks = self.seen[request.method] % 2 == 1
        if request.method == "PATCH":
            if breaks:
                request.body = request.body[: (len(request.body) + 1) // 2]
                request.headers["Content-Length"] = str(len(request.body))
            self.bytes_sent += len(request.body)
        reply = super().send(request, **options)
        if breaks:
            raise requests.ConnectionError("the answer was lost")
        return reply


def test_an_upload_resumes_and_nothing_is_created_twice(monkeypatch):
    monkeypatch.setattr(uploads, "CHUNK_BYTES", 100_000)
    lab = rayleigh.Client(progress=False)
    connection = Unreliable()
    lab._transport.session.mount("http://", connection)
    name = uuid.uuid4().hex
    study = lab.study(name)
    samples = np.random.default_rng(0).standard_normal((4, 10_000))
    dataset = study.upload(samples, subject="S", sfreq=100)
    study.analyze(dataset, {"stages": {"method": "pca"}}).wait()

    np.testing.assert_array_equal(dataset.samples(), samples)
    assert connection.seen["PATCH"] > 3
    assert connection.bytes_sent < samples.nbytes + 1000
    assert [each.name for each in lab.studies()].count(name) == 1
    assert len(study.datasets()) == 1
    assert len(lab.get(f"/studies/{study.id}/analyses")["items"]) == 1


def test_a_server_that_never_answers_is_named():
    class Dead(requests.adapters.HTTPAdapter):
        def send(self, request, **options):
            raise requests.ConnectionError("refused")

    lab = rayleigh.Client(retries=1)
    lab._transport.session.mount("http://", Dead())
    with pytest.raises(rayleigh.RayleighError, match="No answer from http://127.0.0.1"):
        lab.studies()
