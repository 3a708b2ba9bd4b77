/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_FULL_DESC_H_
#define _NOTEBOOK_FULL_DESC_H_

#include "../../notebook_panels.h"

/**
 * struct notebook_full_desc - the facts of a panel that the plain driver does not read
 * @compatible: the panel's, as in notebook_of_match
 * @name: the maker and the model, for messages and the status file
 * @edid_maker: the maker's code in the EDID. The product code is of no use, as
 *	models share theirs, and datasheets print those of other models.
 * @clock_khz: the pixel clocks that another timing may have
 * @htotal: the line lengths that another timing may have
 * @vtotal: the frame heights that another timing may have
 * @max_frame_clocks: the limit of htotal times vtotal, or 0
 * @refresh_hz: the frame rates, or zeroes if the datasheet sets no range
 * @clock_inferred: @clock_khz is not from the datasheet, so it only warns
 * @totals_inferred: @htotal and @vtotal are not from the datasheet, so they only warn
 * @bus_format_8bpc: the format for a unit whose EDID says 8 bits, or 0
 * @dual_link: the panel takes odd and even pixels on two LVDS links
 * @generic: there is no table's entry, as the node describes the whole panel
 * @has_self_test: a pin selects a built-in test pattern
 */
struct notebook_full_desc {
	const char *compatible;
	const char *name;
	char edid_maker[4];
	struct notebook_range clock_khz;
	struct notebook_range htotal;
	struct notebook_range vtotal;
	u32 max_frame_clocks;
	struct notebook_range refresh_hz;
	bool clock_inferred;
	bool totals_inferred;
	u32 bus_format_8bpc;
	bool dual_link;
	bool generic;
	bool has_self_test;
};

/* It ends with an empty entry. */
extern const struct notebook_full_desc notebook_full_descs[];

const struct notebook_full_desc *notebook_full_desc_find(const char *compatible);

#endif /* _NOTEBOOK_FULL_DESC_H_ */
