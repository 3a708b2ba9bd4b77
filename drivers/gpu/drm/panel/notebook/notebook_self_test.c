// SPDX-License-Identifier: GPL-2.0-only
/* The panel's built-in test pattern, which takes the video's place in the sequence. */

#include "notebook.h"

bool notebook_has_self_test(struct notebook_panel *nb)
{
	return nb->pins.gpios[PIN_SELF_TEST];
}

bool notebook_self_test_is_on(struct notebook_panel *nb)
{
	guard(mutex)(&nb->lock);

	return nb->self_test;
}

int notebook_self_test(struct notebook_panel *nb, bool on)
{
	struct notebook_event event;
	int ret = 0;

	guard(mutex)(&nb->lock);

	if (on == nb->self_test)
		return 0;

	if (on && (nb->prepared || nb->adopted || nb->halted))
		return -EBUSY;

	if (on) {
		ret = notebook_get_power(nb);
		ret = ret ?: notebook_pin_on(&nb->pins, PIN_SELF_TEST, 1, &event);
	}

	nb->self_test = on && !ret;
	if (nb->self_test)
		notebook_start_video(nb, 0);
	else
		notebook_update(nb);

	return ret;
}
