# SPDX-License-Identifier: GPL-2.0-only
"""Changes to the emulated board's devicetree that several files of tests make."""

# lvds-codec stops the video when it probes, so here the controller has that pin.
BOOT_ON = """
    &vdd { regulator-boot-on; };
    &vled { regulator-boot-on; };
    &codec { /delete-property/ powerdown-gpios; };
    &display { video-gpios = <&gpio 4 0>; };"""
ORDERS = {"host first": "&display { test,goes-down-before = <&panel>; };",
          "panel first": "&display { test,goes-down-after = <&panel>; };"}
# As on an RK3399: the timer stops while the CPU sleeps, and the RTC tells for how long it did.
TIMER_STOPS = """
    &{/timer} { arm,no-tick-in-suspend; };
    &{/cpus} { idle-states { entry-method = "psci";
        asleep: asleep { compatible = "arm,idle-state"; arm,psci-suspend-param = <0>;
            entry-latency-us = <1>; exit-latency-us = <1>; min-residency-us = <100000000>; }; }; };
    &{/cpus/cpu@0} { enable-method = "psci"; cpu-idle-states = <&asleep>; };"""
