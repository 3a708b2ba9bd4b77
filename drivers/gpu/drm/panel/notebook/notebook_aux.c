// SPDX-License-Identifier: GPL-2.0-only
/* Powers an eDP panel for its AUX channel while no host has prepared it. */

#include <drm/drm_edid.h>

#include "notebook.h"

/* Makes AUX usable now, and for NOTEBOOK_AUX_LINGER_MS. */
int notebook_aux_wake(struct notebook_panel *nb)
{
	int ret;

	guard(mutex)(&nb->lock);

	if (!nb->aux || nb->prepared)
		return 0;

	if (nb->halted)
		return -EBUSY;

	ret = notebook_get_power(nb);
	if (ret)
		return ret;

	if (!nb->video)
		nb->keep_vdd_until = ktime_add_ms(ktime_get_boottime(), NOTEBOOK_AUX_LINGER_MS);
	notebook_update(nb);

	return 0;
}

/*
 * The controller expects a powered panel in done_probing(), and may then power
 * its own AUX down until the first modeset. So this is the time for the EDID.
 * A panel that fails now may work later.
 */
void notebook_aux_start(struct notebook_panel *nb)
{
	if (!nb->aux || notebook_aux_wake(nb))
		return;

	/* Reading extension blocks takes a connector, so such an EDID is left for later. */
	nb->early_edid = drm_edid_read_base_block(nb->ddc);
	if (!drm_edid_valid(nb->early_edid)) {
		drm_edid_free(nb->early_edid);
		nb->early_edid = NULL;
	}
}
