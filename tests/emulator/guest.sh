# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What a scenario can call on the emulated board.

section() { echo "@@ $*"; }
mark() { echo "$*" >/sys/kernel/tracing/trace_marker; }

load_by_alias() {
	sort -u /sys/bus/"$1"/devices/*/modalias | xargs modprobe -qa || true
} 2>/dev/null

# Load a module for each device, as udev would.
coldplug() {
	load_by_alias platform
	# Deferred probes run from a work item, and one of them makes the AUX device.
	for _ in 1 2 3 4 5; do
		usleep 200000
		[ ! -e /dev/dri/card0 ] || return 0
		load_by_alias dp-aux
	done
}

# Wait for a connector, because /dev/dri/card0 appears a moment before it can be opened.
wait_for_card() {
	for _ in $(seq 50); do
		set -- /sys/class/drm/card0-*
		[ ! -e "$1" ] || return 0
		usleep 100000
	done
	cat /sys/kernel/debug/devices_deferred
	return 1
}

# Trace the writes to one register, given the regmap's device and the offset.
trace_register() {
	set -- /sys/kernel/tracing/events/regmap/regmap_reg_write "$1" "$2"
	echo "name == \"$2\" && reg == $3" >"$1/filter"
	echo 1 >"$1/enable"
}

clock_rates() {
	section clocks
	for clock; do
		echo "$clock $(cat "/sys/kernel/debug/clk/$clock/clk_rate")"
	done
}

unload_display() {
	rmmod board_display
	[ ! -d /sys/module/lvds_codec ] || rmmod lvds_codec
}

# Let the driver start afresh, without reloading the display's modules.
rebind_panel() {
	set -- /sys/bus/platform/drivers
	echo display >"$1/board-display/unbind"
	# An AUX device has gone with its controller.
	if [ -d "$1/lvds-codec" ]; then
		echo lvds-encoder >"$1/lvds-codec/unbind"
		rmmod panel_notebook
		insmod /lib/modules/*/panel-notebook.ko
		echo lvds-encoder >"$1/lvds-codec/bind"
	fi
	echo display >"$1/board-display/bind"
}

# Set, or with no value print, a file of the first backlight.
backlight() {
	set -- /sys/class/backlight/*/"$1" "${2-}"
	if [ -n "$2" ]; then echo "$2" >"$1"; else cat "$1"; fi
}

status() { cat /sys/kernel/debug/panel-notebook/*/status; }

self_test() {
	set -- /sys/kernel/debug/panel-notebook/*/self_test "$1"
	echo "$2" >"$1"
}

suspend_for() {
	echo "+$1" >/sys/class/rtc/rtc0/wakealarm && echo freeze >/sys/power/state
}

gpio_bases() {
	for chip in /sys/class/gpio/gpiochip*; do
		read -r label <"$chip/label" && read -r base <"$chip/base" && echo "$label $base"
	done
}

# Leave a line of the SoC's GPIO high, as a bootloader would.
boot_gpio() {
	line=$(($(gpio_bases | sed -n 's/.*pl061 //p') + $1))
	echo $line >/sys/class/gpio/export
	echo high >/sys/class/gpio/gpio$line/direction
	echo $line >/sys/class/gpio/unexport
}

# Likewise the PWM, given its period and duty.
boot_pwm() {
	modprobe board_pwm
	(
		cd /sys/class/pwm/pwmchip0 || exit
		echo 0 >./export
		echo "$1" >pwm0/period
		echo "$2" >pwm0/duty_cycle
		echo 1 >pwm0/enable
		echo 0 >unexport
	)
}

report() {
	section status
	echo "$1"
	section gpio-bases
	gpio_bases
	section regulator-users
	for regulator in /sys/class/regulator/*; do
		read -r name <"$regulator/name" && read -r users <"$regulator/num_users" &&
			echo "$name $users"
	done
	section trace
	cat /sys/kernel/tracing/trace
	section dmesg
	dmesg -r
	section end
}
