# SPDX-License-Identifier: GPL-2.0-only
from tests import kunit


def test_kunit_suites(record_property):
    record_property("cases", kunit.run_on_checkout().count_passes())
