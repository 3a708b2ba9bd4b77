# SPDX-License-Identifier: GPL-2.0-only
from tests import kunit


def test_kunit_suites(record_property):
    results = kunit.run_on_checkout()
    record_property("cases", results.count_passes())
    assert results.coverage.endswith("lines ran")
