// SPDX-License-Identifier: GPL-2.0-only
/*
 * The compatible says which panel this is. An EDID can only add to that, so a
 * missing, corrupt or foreign one does no harm.
 */

#include <linux/cleanup.h>
#include <linux/completion.h>
#include <linux/i2c.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>

#include "board/notebook_board.h"
#include "board/notebook_node.h"
#include "notebook_edid.h"
#include "notebook_text.h"
#include "notebook_timing.h"
#include "power/notebook_core.h"

/* An EEPROM that has power answers well within this. The first picture waits no longer. */
#define TRY_MS	20

/**
 * enum notebook_eeprom - whether the EDID can be read while VDD is off
 * @EEPROM_UNTRIED: that is not known yet
 * @EEPROM_HAS_POWER: it can, as the board gives the EEPROM power of its own
 * @EEPROM_NEEDS_VDD: it cannot, or its one try has yet to show that it can
 */
enum notebook_eeprom {
	EEPROM_UNTRIED,
	EEPROM_HAS_POWER,
	EEPROM_NEEDS_VDD,
};

/**
 * struct notebook_edid - the panel's EDID, and the way to it
 * @core: the panel
 * @own_bus: the adapter that ddc-i2c-bus names, or NULL
 * @ddc: that adapter, or else the AUX channel's, or NULL
 * @eeprom: whether it answers while VDD is off; the panel's lock protects this
 * @try: finds that out, once
 * @tried: @try has ended
 * @early: the EDID as probe has read it over AUX, or NULL
 * @attached: the EDID that the connector gets, once it has been read
 *
 * The lock of the modes, in notebook_drv.c, protects it. The status file reads
 * @attached without that lock, so it is set once, with release semantics.
 */
struct notebook_edid {
	struct notebook_core *core;
	struct i2c_adapter *own_bus;
	struct i2c_adapter *ddc;
	enum notebook_eeprom eeprom;
	struct work_struct try;
	struct completion tried;
	const struct drm_edid *early;
	const struct drm_edid *attached;
};

/* Reads one byte. An unpowered panel may hold the bus low, and that then takes up to a second. */
static void notebook_edid_try(struct work_struct *work)
{
	struct notebook_edid *edid = container_of(work, struct notebook_edid, try);
	u8 byte;
	struct i2c_msg msg = { .addr = DDC_ADDR, .flags = I2C_M_RD, .len = 1, .buf = &byte };
	bool answered = i2c_transfer(edid->ddc, &msg, 1) == 1;

	/* If VDD has come meanwhile, an answer does not show that the EEPROM has its own power. */
	scoped_guard(mutex, &edid->core->lock)
		if (answered && !notebook_has_vdd(edid->core))
			edid->eeprom = EEPROM_HAS_POWER;

	complete(&edid->tried);
}

static void notebook_edid_release(void *data)
{
	struct notebook_edid *edid = data;

	cancel_work_sync(&edid->try);
	i2c_put_adapter(edid->own_bus);
	drm_edid_free(edid->attached);
	drm_edid_free(edid->early);
}

struct notebook_edid *notebook_edid_create(struct device *dev, struct notebook_core *core)
{
	struct notebook_edid *edid = devm_kzalloc(dev, sizeof(*edid), GFP_KERNEL);
	struct device_node *bus __free(device_node) = NULL;

	if (!edid || devm_add_action(dev, notebook_edid_release, edid))
		return ERR_PTR(-ENOMEM);

	edid->core = core;
	INIT_WORK(&edid->try, notebook_edid_try);
	init_completion(&edid->tried);
	if (!notebook_has_phandle(dev->of_node, "ddc-i2c-bus"))
		return edid;

	bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	edid->own_bus = bus ? of_get_i2c_adapter_by_node(bus) : NULL;
	edid->ddc = edid->own_bus;
	if (!edid->own_bus)
		return ERR_PTR(dev_err_probe(dev, bus ? -EPROBE_DEFER : -EINVAL,
					     "ddc-i2c-bus: cannot get the adapter\n"));

	return edid;
}

/*
 * After probe, a controller may power its own AUX down until the first modeset, so
 * read the EDID now. Extension blocks need a connector, so an EDID that has any is
 * left for later.
 */
void notebook_edid_read_over_aux(struct notebook_edid *edid)
{
	struct notebook_core *core = edid->core;

	if (!edid->ddc)
		edid->ddc = &core->board->edp.aux->ddc;

	scoped_guard(mutex, &core->lock)
		if (!notebook_has_vdd(core))
			return;

	edid->early = drm_edid_read_base_block(edid->ddc);
	if (!drm_edid_valid(edid->early)) {
		drm_edid_free(edid->early);
		edid->early = NULL;
	}
}

static int notebook_edid_copy(void *early_edid, u8 *buf, unsigned int block, size_t len)
{
	if (!early_edid)
		return -ENXIO;

	memcpy(buf, drm_edid_raw(early_edid), min(len, EDID_LENGTH));

	return 0;
}

static bool notebook_edid_has_power(struct notebook_edid *edid)
{
	struct notebook_core *core = edid->core;
	const struct notebook_board *board = core->board;

	scoped_guard(mutex, &core->lock) {
		if (notebook_has_vdd(core))
			return true;
		if (core->phase != PHASE_RUNNING || board->edp.aux)
			return false;

		/* Something else may keep VDD on. */
		if (!notebook_switches(board, PIN_ENABLE) &&
		    regulator_is_enabled(board->supplies[PIN_VDD].regulator) > 0)
			return true;

		if (edid->eeprom != EEPROM_UNTRIED)
			return edid->eeprom == EEPROM_HAS_POWER;
		edid->eeprom = EEPROM_NEEDS_VDD;
	}

	/* The try goes on in the background if the bus is stuck. A suspend waits for it. */
	queue_work(system_freezable_wq, &edid->try);
	wait_for_completion_timeout(&edid->tried, msecs_to_jiffies(TRY_MS));

	guard(mutex)(&core->lock);

	return edid->eeprom == EEPROM_HAS_POWER;
}

/* Every way goes through the DRM core, which lets the user override an EDID. */
static const struct drm_edid *notebook_edid_read(struct notebook_edid *edid,
						 struct drm_connector *connector)
{
	if (edid->early || !notebook_edid_has_power(edid))
		return drm_edid_read_custom(connector, notebook_edid_copy, (void *)edid->early);

	return drm_edid_read_ddc(connector, edid->ddc);
}

/* @connector holds the EDID's modes, with its first timing at the head. */
static void notebook_edid_check(const struct drm_edid *edid, struct device *dev,
				const struct notebook_timing *timing,
				struct drm_connector *connector)
{
	const struct drm_display_mode *first;
	struct drm_edid_product_id id;
	char maker[4];

	drm_edid_get_product_id(edid, &id);
	drm_edid_decode_mfg_id(be16_to_cpu(id.manufacturer_name), maker);
	first = list_first_entry_or_null(&connector->probed_modes, struct drm_display_mode, head);
	if (!first)
		first = &timing->mode;

	if ((!timing->full->generic && strcmp(maker, timing->full->edid_maker)) ||
	    first->hdisplay != timing->mode.hdisplay || first->vdisplay != timing->mode.vdisplay)
		dev_warn(dev, "the EDID says %s %ux%u, but the compatible says %s %ux%u\n",
			 maker, first->hdisplay, first->vdisplay, timing->full->name,
			 timing->mode.hdisplay, timing->mode.vdisplay);
}

/**
 * notebook_edid_add_modes() - attach the EDID, and offer its timings that suit the panel
 * @edid: the EDID, which is read now if that has yet to be done
 * @timing: the panel's limits; its depth is raised if the EDID says 8 bits
 * @connector: the host's connector, whose display info this resets
 *
 * Return: the number of modes that it has added.
 */
int notebook_edid_add_modes(struct notebook_edid *edid, struct notebook_timing *timing,
			    struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next;
	bool first_read = !edid->attached;
	int count = 0;

	if (first_read && edid->ddc) {
		/* Pairs with the load in notebook_edid_show(). */
		smp_store_release(&edid->attached, notebook_edid_read(edid, connector));
	}
	if (!edid->attached)
		return 0;

	drm_edid_connector_update(connector, edid->attached);
	drm_edid_connector_add_modes(connector);
	if (first_read)
		notebook_edid_check(edid->attached, edid->core->board->dev, timing, connector);

	if (timing->full->bus_format_8bpc && connector->display_info.bpc == 8) {
		timing->bus_format = timing->full->bus_format_8bpc;
		timing->bpc = 8;
	}

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (notebook_timing_allows(timing, mode) && !drm_mode_equal(mode, &timing->mode)) {
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	return count;
}

void notebook_edid_show(const struct notebook_edid *edid, struct seq_file *s)
{
	/* Pairs with the store in notebook_edid_add_modes(). */
	const struct edid *raw = drm_edid_raw(smp_load_acquire(&edid->attached));
	char maker[4];

	if (!raw) {
		seq_printf(s, "edid:   %s\n", edid->ddc ? "not read" : "no bus");
		return;
	}

	seq_printf(s, "edid:   %s %04X",
		   drm_edid_decode_mfg_id(raw->mfg_id[0] << 8 | raw->mfg_id[1], maker),
		   EDID_PRODUCT_ID(raw));

	/* Notebook panels put their model in plain strings, for which there is no helper. */
	for (unsigned int i = 0; i < ARRAY_SIZE(raw->detailed_timings); i++) {
		const struct detailed_timing *block = &raw->detailed_timings[i];
		const struct detailed_non_pixel *other = &block->data.other_data;
		const char *text = other->data.str.str;
		size_t len = sizeof(other->data.str.str);

		if (block->pixel_clock || (other->type != EDID_DETAIL_MONITOR_STRING &&
					   other->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		while (len && (text[len - 1] == ' ' || text[len - 1] == '\n'))
			len--;
		seq_putc(s, ' ');
		notebook_show_text(s, text, len);
	}
	seq_putc(s, '\n');
}
