# SPDX-License-Identifier: GPL-2.0-only
"""Works out the pixel clock that a host makes of a mode's, by the rules of its clock drivers."""

from itertools import zip_longest
from typing import Callable, NamedTuple, Optional, Sequence

from . import outputs, providers
from .findings import Mend, Panel
from .tree import Node

MHZ = 10**6
# An LVDS link carries this many bits for each pixel, and the DSI bridge takes this many.
LVDS_BITS, DSI_BITS = 7, 24
# The numbers of these clocks in the kernel's dt-bindings.
IMX6_LDB_DI0_SEL, IMX6_PFD0, IMX6_PFD2, IMX6_PLL3, IMX6_PLL5 = 33, 4, 6, 172, 195
IMX8MP_VIDEO_PLL1 = (20, 40)
RK3399_VOP_PLLS = (4, 5, 7)


class Clock(NamedTuple):
    hz: int
    # The property that decides it, and what that is, in words.
    node: Node
    name: str
    cause: str
    # Why the picture is wrong whatever the panel allows. The clock then means nothing.
    fault: str = ""
    # The clocks that the host makes exactly, for a panel-timing node.
    exact: Sequence[int] = ()
    # What to do if a timing does not help, and the edits if they are certain.
    advice: str = ""
    mends: Sequence[Mend] = ()
    # The host lengthens the lines, so the frame rate stays.
    keeps_rate: bool = False


class Assigned(NamedTuple):
    """One entry of a node's assigned-clocks. What it does not set is 0."""
    node: Node
    at: int
    clock: int
    parent: int
    hz: int


def assigned(node: Node, controller: Node) -> list[Assigned]:
    clocks, parents = ([sum(each.cells) if each and each.provider is controller else 0
                        for each in providers.as_written(node, name, "#clock-cells")]
                       for name in ("assigned-clocks", "assigned-clock-parents"))
    return [Assigned(node, at, *row) for at, row in enumerate(
        zip_longest(clocks, parents, node.cells("assigned-clock-rates"), fillvalue=0))]


def find(panel: Panel, compatible: str) -> Optional[Node]:
    return next((node for node in panel.node.root.in_use() if node.is_a(compatible)), None)


def imx6_parent(ccm: Node, muxes: list[int], parent: int) -> list[Mend]:
    """Keeps the controller's other assignments."""
    clocks, parents = ([providers.cells_of(each) for each in providers.as_written(
        ccm, name, "#clock-cells")] for name in ("assigned-clocks", "assigned-clock-parents"))
    for mux in muxes:
        if (ccm, mux) not in clocks:
            clocks.append((ccm, mux))
        at = clocks.index((ccm, mux))
        parents += [(0,)] * (at + 1 - len(parents))
        parents[at] = ccm, parent
    why = (f"Clocks {muxes[0]} and {muxes[1]} are the LDB's, and two links need them on one parent."
           if muxes[1:] else f"Clock {muxes[0]} is the LDB's, and {IMX6_PLL3} is PLL3, which gives "
           "68.571 MHz on any silicon.")
    return [Mend(ccm, "assigned-clocks", sum(clocks, ()), why),
            Mend(ccm, "assigned-clock-parents", sum(parents, ()), why)]


def imx6(panel: Panel, hz: int) -> Optional[Clock]:
    """The LDB asks its clock's parent for the bit rate, and divides whatever it gets."""
    if not (ccm := find(panel, "fsl,imx6q-ccm")):
        return None
    bits = LVDS_BITS / (1 + panel.sheet.dual_link)
    channels = (0, 1) if panel.sheet.dual_link else (panel.chain[0].cell("reg") % 2,)
    muxes = [IMX6_LDB_DI0_SEL + channel for channel in channels]
    # Only the QuadPlus can change the parent once the clock controller has started.
    nodes = [*ccm.root.in_use()] if ccm.root.is_a("fsl,imx6qp") else [ccm]
    parents = [next((each.parent for node in nodes[::-1] for each in assigned(node, ccm)[::-1]
                     if each.clock == mux and each.parent), 0) for mux in muxes]
    parent, name = parents[0] or parents[-1], "assigned-clock-parents"
    named = " and ".join(f"clock {mux} (LDB_DI{mux - IMX6_LDB_DI0_SEL}_SEL)" for mux in muxes)

    if parents[0] != parents[-1]:
        return Clock(hz, ccm, name, "the LDB's two clocks have different parents",
                     "the links would be out of step", advice=f"give {named} one parent",
                     mends=imx6_parent(ccm, muxes, parent))
    if parent == IMX6_PLL5:
        return Clock(hz, ccm, name, "the LDB's clock is on PLL5, which silicon 1.0 cannot use")
    if parent == IMX6_PLL3:
        made = round(480 * MHZ / bits)
        fault = "the kernel would raise that to 528 MHz, and upset USB" * (hz * bits >= 528 * MHZ)
        return Clock(made, ccm, name, "the LDB's clock is on PLL3", fault, [made], "use PLL5")
    if parent in (IMX6_PFD0, IMX6_PFD2):
        rates = {part: round(528 * MHZ * 18 / part / bits) for part in range(12, 36)}
        part = min(max(round(528 * MHZ * 18 / (hz * bits)), 12), 35)
        return Clock(rates[part], ccm, name, "the LDB's clock is on a PFD of PLL2",
                     exact=[*rates.values()], advice="use PLL3 or PLL5")
    return Clock(round(264 * MHZ / bits), ccm, name, "the LDB's clock has its parent from reset",
                 advice=f"give {named} the parent {IMX6_PLL3} (PLL3_USB_OTG)",
                 mends=imx6_parent(ccm, muxes, IMX6_PLL3))


def imx8mp(panel: Panel, hz: int) -> Optional[Clock]:
    """The pixel clock and the bit clock divide one PLL, whose rate the last node to probe sets."""
    if not (ccm := find(panel, "fsl,imx8mp-ccm")):
        return None
    plls = [each for node in (*ccm.root.in_use(), *panel.chain) for each in assigned(node, ccm)
            if each.clock in IMX8MP_VIDEO_PLL1 and each.hz]
    if not plls:
        return None
    pll, name, wanted = plls[-1], "assigned-clock-rates", hz * LVDS_BITS
    rates = pll.node.cells(name)
    rates[pll.at] = wanted
    fault = f"that is no multiple of {wanted} Hz, so the bits and the pixels would be out of step"
    return Clock(hz, pll.node, name, f"VIDEO_PLL1 is at {pll.hz} Hz", fault * bool(pll.hz % wanted),
                 advice=f"set it to {wanted}",
                 mends=[Mend(pll.node, name, tuple(rates), f"VIDEO_PLL1 must be {LVDS_BITS} times "
                             f"the pixel clock; it was at {pll.hz} Hz.")] * (wanted < 2**32))


def rk3399(panel: Panel, hz: int) -> Optional[Clock]:
    cru = find(panel, "rockchip,rk3399-cru")
    plls = sorted({each.hz for node in cru.root.in_use() for each in assigned(node, cru)
                   if each.clock in RK3399_VOP_PLLS and each.hz}) if cru else []
    if not cru or not plls:
        return None
    exact = [pll // part for pll in plls for part in range(1, 257) if not pll % (part * 1000)]
    fault = f"{hz} Hz is no whole part of that, and the fractional divider is too coarse for it"
    return Clock(hz, cru, "assigned-clock-rates",
                 f"the VOP divides {' or '.join(map(str, plls))} Hz", fault * (hz not in exact),
                 exact, "set a PLL to a multiple of the clock")


def behind_dsi(panel: Panel, made: Callable[[int], int], cause: str) -> Optional[Clock]:
    """`made` gives a lane's bit rate for its lanes. An SN65DSI83 divides that for its own clock."""
    bridge = panel.chain[0]
    lanes = outputs.lanes(bridge)
    if not panel.host or panel.host.driver != "ti-sn65dsi83" or not 1 <= lanes <= 4:
        return None
    return Clock(made(lanes) * lanes // DSI_BITS, outputs.dsi_inputs(bridge)[0], "data-lanes",
                 f"there are {lanes} lanes, and {cause}",
                 advice="use another number of lanes if the board has them, or another panel")


def raspberry_pi_4(panel: Panel, hz: int) -> Optional[Clock]:
    """vc4 takes the slowest whole part of PLLD that is fast enough."""
    plld = 3000 * MHZ
    clock = behind_dsi(panel, lambda lanes: plld // max(plld * lanes // (hz * DSI_BITS), 1),
                       "vc4 rounds their rate up to a whole part of 3 GHz")
    return clock and clock._replace(keeps_rate=True)


def raspberry_pi_5(panel: Panel, hz: int) -> Optional[Clock]:
    """RP1's PLL makes an even multiple of 50 MHz over 2 to 10, and a lane ends at 1.5 Gbit/s."""
    rates = [50 * MHZ * times // part for part in range(2, 11) for times in range(2, 300, 2)]

    def nearest(lanes: int) -> int:
        return min(rates, key=lambda rate: abs(rate - min(hz * DSI_BITS // lanes, 1500 * MHZ)))
    return behind_dsi(panel, nearest, "RP1 has a PLL for them")


# By the compatible of a device that the video passes.
RULES = {"fsl,imx6q-ldb": imx6, "fsl,imx8mp-ldb": imx8mp, "rockchip,rk3399-edp": rk3399,
         "brcm,bcm2711-dsi1": raspberry_pi_4, "raspberrypi,rp1dsi": raspberry_pi_5}


def sent(panel: Panel, hz: int) -> Optional[Clock]:
    """None if the host's rules are not known, or the tree lacks what they need."""
    return next((rule(panel, hz) for device in map(outputs.with_compatible, panel.chain)
                 for compatible, rule in RULES.items() if device.is_a(compatible)), None)
