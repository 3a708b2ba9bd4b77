# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What a scenario behind a host can call, on top of ../guest.sh.

slots=/sys/bus/platform/drivers/host-slot
displays=/sys/bus/platform/drivers/board-display
trace_switch=/proc/sys/kernel/tracepoint_printk

load_models() {
	modprobe -a fixed board_pwm board_expander board_sink board_display lvds_codec
	insmod /hosts/host_slot.ko
	[ ! -e $trace_switch ] || echo 0 >$trace_switch
	# The models read HPD far more often than it changes.
	gpio0=$(gpio_bases | sed -n 's/.*pl061 //p')
	echo "gpio >= $gpio0 && gpio < $((gpio0 + 8))" \
		>/sys/kernel/tracing/events/gpio/gpio_value/filter
}

# For a scenario that ends the boot, which has to be started with tp_printk.
trace_to_console() {
	section gpio-bases
	gpio_bases
	section console
	[ ! -e $trace_switch ] || echo 1 >$trace_switch
	dmesg -n 8
}

# A console sets modes of its own, from within the host's probe on.
console_on_display() {
	for switch in /sys/module/*/parameters/fbdev_emulation; do
		[ ! -e "$switch" ] || echo "$1" >"$switch"
	done
}

load_host() {
	for module; do
		[ -d "/sys/module/$(echo "$module" | tr - _)" ] || insmod "/hosts/$module.ko"
	done
}

# Create the devices in slot $1.
plug() {
	echo host-slot >"/sys/bus/platform/devices/slot$1/driver_override"
	echo "slot$1" >$slots/bind
}

fix_order() { echo 1 >"/sys/bus/platform/devices/slot$1/fix_order"; }

find_display() {
	for _ in 1 2 3 4 5 6 7 8 9 10; do
		sleep 1
		for CARD in /dev/dri/card*; do
			export CARD
			[ ! -e "$CARD" ] || return 0
		done
	done
	echo "no display came up"
	return 1
}

# Remove the devices in slot $1, and then the panel's driver and the modules that follow.
unplug() {
	slot=slot$1
	shift
	[ ! -e "$displays/$slot:display" ] || echo "$slot:display" >$displays/unbind
	# Left to itself, the SN65DSI86's driver frees the panel's bridge while it still uses it.
	for bridge in /sys/bus/auxiliary/devices/*.bridge.*; do
		[ ! -e "$bridge/driver" ] || echo "${bridge##*/}" >"$bridge/driver/unbind"
	done
	echo "$slot" >$slots/unbind
	rmmod panel_notebook "$@"
}

# Also trace these events from now on.
trace_also() { echo "$1" >>/sys/kernel/tracing/set_event; }

# Run kms without ever leaving it, for a host that cannot give up its CRTC.
kms_and_stay() {
	rm -f /tmp/done
	mkfifo /tmp/done
	{ kms "$@" 'echo ok >/tmp/done' 2000000 || echo failed >/tmp/done; } &
	[ "$(cat /tmp/done)" = ok ]
}

forget_the_past() {
	echo >/sys/kernel/tracing/trace
	dmesg -c >/dev/null
}
