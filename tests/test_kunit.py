# SPDX-License-Identifier: GPL-2.0-only
import re

import pytest

from tests import kunit
from tests.cache import TOP, Failure, make

MIN_COVERAGE_PERCENT = 98
MIN_PLAIN_COVERAGE_PERCENT = 95


@pytest.mark.xdist_group("kunit")
def test_kunit_suites(record_property):
    results = kunit.run_on_checkout()
    record_property("cases", results.count_passes())
    # The plain driver's suite, and one of the full driver's.
    assert {"drm_panel_notebook", "drm_panel_notebook_sequence"} <= {
        name.split(".")[0] for name in results.statuses}
    assert results.coverage.percent >= MIN_COVERAGE_PERCENT, str(results.coverage)
    assert results.plain_coverage.lines > 300
    assert results.plain_coverage.percent >= MIN_PLAIN_COVERAGE_PERCENT, str(results.plain_coverage)


@pytest.mark.xdist_group("kunit")
def test_make_kunit_fails_and_says_why_if_a_suite_is_skipped():
    """The rig skips its cases unless the kernel has exact virtual time."""
    with pytest.raises(Failure) as failure:
        make("-C", TOP, "kunit", "KUNIT_ARGS=--kernel_args=time-travel drm_panel_notebook_s*e")
    assert re.search(r"^Skipped, which counts as failed: .*: needs --kernel_args=time-travel=inf",
                     str(failure.value), re.M)
    assert re.search(r"^0 passed, [1-9]\d* failed$", str(failure.value), re.M)
