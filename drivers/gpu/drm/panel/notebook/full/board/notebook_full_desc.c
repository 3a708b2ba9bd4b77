// SPDX-License-Identifier: GPL-2.0-only
/* The facts of each panel that only the full driver reads. The rest are in notebook_panels.c. */

#include <linux/media-bus-format.h>
#include <linux/string.h>

#include "notebook_full_desc.h"

const struct notebook_full_desc notebook_full_descs[] = {
	{
		.compatible = "auo,b140xtn06.0",
		.name = "AUO B140XTN06.0",
		.edid_maker = "AUO",
		.clock_khz = { 66900, 80000 },
		.htotal = { 1416, U16_MAX },
		.vtotal = { 788, U16_MAX },
		.max_frame_clocks = 80000000 / 60,
	},
	{
		.compatible = "auo,b140xw03",
		.name = "AUO B140XW03 V0",
		.edid_maker = "AUO",
		/* The datasheet leaves these open; they span the linuxhw collection's EDIDs. */
		.clock_khz = { 69300, 76600 },
		.htotal = { 1436, 1598 },
		.vtotal = { 798, 803 },
		.clock_inferred = true,
		.totals_inferred = true,
	},
	{
		.compatible = "auo,b156xtn03.4",
		.name = "AUO B156XTN03.4",
		.edid_maker = "AUO",
		.clock_khz = { 65000, 80000 },
		.htotal = { 1426, U16_MAX },
		/* The datasheet's table asks for 780 lines, but its own EDID has 778. */
		.vtotal = { 778, U16_MAX },
		.max_frame_clocks = 80000000 / 60,
	},
	{
		.compatible = "auo,g156han02.0",
		.name = "AUO G156HAN02.0",
		.edid_maker = "AUO",
		/*
		 * The min is that of its EDID's second timing. The datasheet's max of
		 * 80 MHz counts two pixels to a clock.
		 */
		.clock_khz = { 94000, 2 * 80000 },
		.htotal = { 2080, 2320 },
		.vtotal = { 1090, 1880 },
		.max_frame_clocks = 2 * 80000000 / 60,
		.clock_inferred = true,
		.bus_format_8bpc = MEDIA_BUS_FMT_RGB888_1X24,
		.has_self_test = true,
	},
	{
		.compatible = "ivo,m140nwr2",
		.name = "IVO M140NWR2 R2",
		.edid_maker = "IVO",
		.clock_khz = { 65000, 85000 },
		.htotal = { 1396, 2047 },
		.vtotal = { 776, 1023 },
		.refresh_hz = { 55, 65 },
		.has_self_test = true,
	},
	{ }
};

const struct notebook_full_desc *notebook_full_desc_find(const char *compatible)
{
	for (const struct notebook_full_desc *full = notebook_full_descs; full->compatible; full++)
		if (!strcmp(full->compatible, compatible))
			return full;

	return NULL;
}
