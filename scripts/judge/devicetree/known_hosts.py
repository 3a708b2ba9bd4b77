# SPDX-License-Identifier: GPL-2.0-only
"""The rows of the tables in Documentation/hosts.md, and the compatibles that each one is for."""

from typing import NamedTuple

IN_AUX_BUS, PLAIN_NODE = "in its aux-bus", "a plain node"


class Host(NamedTuple):
    name: str
    # Shell patterns. The first row that matches is taken, with any other of the same patterns.
    compatibles: str
    evidence: str
    broken: str = "none"
    setting: str = ""
    still_broken: str = ""
    # Where an eDP panel's node goes. An LVDS host has nothing here.
    node: str = ""

    @property
    def driver(self) -> str:
        return self.name.split()[0].rstrip(",")


TIDSS = "ti,k2g-dss ti,am6*-dss ti,j721e-dss"
# These start the video before they call the panel, which only their own drivers can fix. They also
# stop it late, which the full driver covers by holding VDD, but not at suspend or shutdown.
VIDEO_FIRST = ("stm32-lvds, STM32MP25", "sun4i, Allwinner", "tidss, TI, in 6.12")
# The drivers that do not work, in any kernel or in one, and what to use.
NOT_WORKING = {"vc4-dpi": "its DSI port with a ti-sn65dsi83", "rockchip-lvds": "Linux 6.12"}

HOSTS = [
    Host("imx-ldb, i.MX6", "fsl,imx6q-ldb fsl,imx53-ldb", "run"),
    Host("fsl-ldb, i.MX8MP", "fsl,imx8mp-ldb fsl,imx6sx-ldb fsl,imx93-ldb", "run"),
    # It starts its clock 28 ms after VDD, and its picture by 46 ms.
    Host("ti-sn65dsi83", "ti,sn65dsi8[34]", "run"),
    # It keeps its video up for 200 ms after it has disabled the panel, which the panel driver
    # cannot see. So that driver may warn of a late power-off although the rule holds.
    Host("ps8622", "parade,ps862[25]", "run", "power-on (82 ms), power-off (536 ms)",
         "prepare_prev_first=1", "none"),
    Host("ptn3460", "nxp,ptn3460", "run", "power-on (106 ms)", "prepare_prev_first=1", "none"),
    # These two wait after the panel is powered, which only their own drivers can fix. With
    # prepare_prev_first=1 and I2C at 400 kHz, tc358775 comes close, at 55 ms.
    Host("tc358775", "toshiba,tc3587[67]5", "run", "power-on (102 ms)", "", "power-on"),
    Host("lt9211", "lontium,lt9211", "run", "power-on (325 ms)", "", "power-on"),
    # It has no 18-bit mapping. In 6.12 it also refuses to give up its CRTC.
    Host("stm32-lvds, STM32MP25", "st,stm32mp25-lvds", "run",
         "power-on: the video comes before VDD", 'data-mapping = "jeida-24"', "power-on"),
    Host("sun4i, Allwinner", "allwinner,sun*-tcon*", "imitated", "power-on", "", "power-on"),
    Host("tidss, TI, in 6.12", TIDSS, "imitated", "power-on", "", "power-on"),
    Host("rcar-lvds, R-Car D3 and E3", "renesas,r8a7799[05]-lvds renesas,r8a774c0-lvds", "imitated",
         "power-off: the video outlasts VDD", "vdd_off_delay_ms=40", "none"),
    # It takes the connector's bus format for its own pins, and knows no LVDS one.
    Host("vc4-dpi, Raspberry Pi", "brcm,bcm2835-dpi", "imitated", "does not work"),
    Host("rcar-lvds on other R-Cars", "renesas,r8a77*-lvds", "read"),
    Host("imx8qxp-ldb", "fsl,imx8qxp-ldb", "read"),
    Host("tidss in 7.3", TIDSS, "read"),
    # It reads data-mapping from the panel's node itself.
    Host("rockchip-lvds in 6.12", "rockchip,*-lvds", "read", "none", 'data-mapping = "jeida-18"'),
    Host("Tegra's RGB or MediaTek's DPI, with lvds-codec", "nvidia,tegra*-dc mediatek,*-dpi",
         "read"),

    # It does not read HPD, and sleeps for 210 ms instead. Its PWM and GPIOs can serve the panel.
    Host("ti-sn65dsi86", "ti,sn65dsi86", "run",
         node="in its aux-bus; best with hpd-gpios or no-hpd"),
    # It enables the panel before it prepares it, and stops the video before it tells the panel.
    # At the first modeset the panel is already prepared, so the light is 142 ms after the video.
    Host("anx6345", "analogix,anx6345", "run", "light-off; light-on at the first modeset",
         node=PLAIN_NODE),
    # It trains the link only if HPD is on its own pin. Its AUX is off until the first modeset.
    Host("mtk-dp, MediaTek", "mediatek,*dp-tx", "imitated", node=IN_AUX_BUS),
    # With an interrupt it reports HPD at once, so the light would come too early.
    Host("anx7625", "analogix,anx7625", "imitated",
         node="in its aux-bus, with hpd-gpios or no-hpd"),
    # It reads the DPCD before it calls the panel driver, so VDD must already be on.
    Host("tc358767", "toshiba,tc358767", "imitated", "VDD is never switched",
         node="a plain node, with VDD regulator-always-on"),
    Host("ps8640", "parade,ps8640", "read", node=IN_AUX_BUS),
    Host("msm", "qcom,*-dp qcom,*-edp", "read", node=IN_AUX_BUS),
    Host("analogix_dp, Rockchip and Exynos", "rockchip,rk3288-dp rockchip,*-edp samsung,exynos5-dp",
         "read", node="a plain node in 6.12, in its aux-bus in 7.3"),
]
