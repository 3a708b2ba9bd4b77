# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What a scenario can call on the emulated board.

section() { echo "@@ $*"; }
mark() { echo "$*" >/sys/kernel/tracing/trace_marker; }

# Load a module for each device by its alias, as udev would. The second round
# finds the devices that the first one made.
coldplug() {
	for _ in 1 2; do
		cat /sys/bus/platform/devices/*/modalias /sys/bus/dp-aux/devices/*/modalias \
			2>/dev/null | while read -r alias; do
			modprobe -q "$alias" 2>/dev/null || true
		done
	done
	# Deferred probes run from a work item.
	usleep 100000
	for _ in $(seq 50); do
		[ ! -e /dev/dri/card0 ] || return 0
		usleep 100000
	done
}

unload_display() {
	rmmod board_display
	[ ! -d /sys/module/lvds_codec ] || rmmod lvds_codec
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
	echo "+$1" >/sys/class/rtc/rtc0/wakealarm
	echo freeze >/sys/power/state
}

gpio_bases() {
	for chip in /sys/class/gpio/gpiochip*; do
		echo "$(cat "$chip/label") $(cat "$chip/base")"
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
		echo 0 >export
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
		echo "$(cat "$regulator/name") $(cat "$regulator/num_users")"
	done
	section trace
	cat /sys/kernel/tracing/trace
	section dmesg
	dmesg -r
	section end
}
