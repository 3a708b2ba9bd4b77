/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_DESCRIBE_H_
#define _NOTEBOOK_DESCRIBE_H_

#include "notebook_full_desc.h"

#define NOTEBOOK_MAX_RULES	24
/* Of the room between a min and a max, this much is left for the calls themselves. */
#define NOTEBOOK_CALLS_US	500

/**
 * struct notebook_description - all that is known of one panel
 * @desc: the facts that the plain driver has too
 * @full: those that only the full driver reads
 * @rules: the node's own sequence, at which @desc then points
 */
struct notebook_description {
	struct notebook_desc desc;
	struct notebook_full_desc full;
	struct notebook_rule rules[NOTEBOOK_MAX_RULES];
};

/* The compatibles whose node describes the whole panel. */
extern const struct of_device_id notebook_generic_of_match[];

int notebook_describe(struct notebook_description *panel, struct device *dev,
		      const struct of_device_id *id);

#endif /* _NOTEBOOK_DESCRIBE_H_ */
