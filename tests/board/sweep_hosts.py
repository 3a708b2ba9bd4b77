# SPDX-License-Identifier: GPL-2.0-only
"""Each panel behind each host, on each kernel. Only "make check-hosts" runs this."""

import pytest

from tests.board.host_checks import behind, check_life
from tests.emulator.hosts import HOSTS, ORDERS, facts_of, panels_for


@pytest.mark.parametrize("shutdown_order", ORDERS)
@pytest.mark.parametrize("host, version, panel", [
    (host, version, panel) for host, model in HOSTS.items() if not facts_of(host).broken
    for version in model.kernels for panel in panels_for(host)])
def test_a_whole_life(host: str, version: str, panel: str, shutdown_order: str) -> None:
    check_life(behind(host, panel=panel), version, shutdown_order)
