// SPDX-License-Identifier: GPL-2.0-only
/* Builds a board in the live devicetree, and lets the real driver bind to it. */

#include <kunit/device.h>
#include <kunit/resource.h>

#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>
#include <linux/time-internal.h>

#include <drm/display/drm_dp_aux_bus.h>

#include <dt-bindings/pwm/pwm.h>

#include "notebook_rig.h"

#define RIG_FIRST_PHANDLE	0x4e420000

const struct wiring rig_usual_wiring = { "usual" };

static const struct wiring wirings[] = {
	{ "usual" },
	{ "VLED hard-wired", .hard_wired = BIT(SIG_VLED) },
	{ "PWM hard-wired", .hard_wired = BIT(SIG_PWM) },
	{ "LED_EN hard-wired", .hard_wired = BIT(SIG_LED_EN) },
	{ "only VLED", .hard_wired = BIT(SIG_PWM) | BIT(SIG_LED_EN) },
	{ "only PWM", .hard_wired = BIT(SIG_VLED) | BIT(SIG_LED_EN) },
	{ "only LED_EN", .hard_wired = BIT(SIG_VLED) | BIT(SIG_PWM) },
	{ "backlight node", .backlight_node = true, .no_aux_bus = true, .hpd = HPD_NOT_WIRED },
	{ "VDD always on", .vdd_always_on = true },
	{ "VDD by enable pin", .vdd_always_on = true, .enable_gpio = true },
	{ "everything, on a slow bus", .enable_gpio = true, .self_test_gpio = true, .ddc = true,
	  .bus_us = 300, .hpd = HPD_FROM_GPIO },
};

const void *rig_each_wiring(struct kunit *test, const void *prev, char *desc)
{
	static struct rig_param params[NUM_DATASHEETS * ARRAY_SIZE(wirings)];
	size_t next = prev ? (const struct rig_param *)prev - params + 1 : 0;
	struct rig_param *param = params + next;

	if (next == ARRAY_SIZE(params))
		return NULL;

	param->sheet = &notebook_datasheets[next / ARRAY_SIZE(wirings)];
	param->wiring = &wirings[next % ARRAY_SIZE(wirings)];
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s", param->sheet->compatible,
		 param->wiring->name);

	return param;
}

/* Take back a property that has been added to @np. */
static void rig_delete_from(struct rig *rig, struct device_node *np, const char *name)
{
	struct of_changeset_entry *entry;

	list_for_each_entry(entry, &rig->changes.entries, node) {
		if (entry->np == np && entry->prop && !strcmp(entry->prop->name, name)) {
			list_del(&entry->node);
			of_node_put(np);
			kfree(entry);
			return;
		}
	}
}

void rig_delete(struct rig *rig, const char *name)
{
	rig_delete_from(rig, rig->panel_np, name);
}

void rig_set_cells(struct rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count)
{
	rig_delete_from(rig, np, name);
	KUNIT_ASSERT_EQ(rig->test,
			of_changeset_add_prop_u32_array(&rig->changes, np, name, cells, count), 0);
}

void rig_set(struct rig *rig, struct device_node *np, const char *name, u32 value)
{
	rig_set_cells(rig, np, name, &value, 1);
}

struct device_node *rig_add_child(struct rig *rig, const char *name)
{
	struct device_node *np = of_changeset_create_node(&rig->changes, rig->panel_np, name);

	KUNIT_ASSERT_NOT_NULL(rig->test, np);
	/* The changeset holds it. */
	of_node_put(np);

	return np;
}

void rig_set_text(struct rig *rig, const char *name, const char *text)
{
	rig_delete(rig, name);
	KUNIT_ASSERT_EQ(rig->test,
			of_changeset_add_prop_string(&rig->changes, rig->panel_np, name, text), 0);
}

void rig_set_pwm(struct rig *rig, u32 period_ns, bool inverted)
{
	u32 cells[] = {
		rig->board_np->phandle, 0, period_ns, inverted ? PWM_POLARITY_INVERTED : 0
	};

	rig->fakes.pwm_inverted = inverted;
	rig_set_cells(rig, rig->panel_np, "pwms", cells, ARRAY_SIZE(cells));
}

void rig_set_gpio(struct rig *rig, const char *name, unsigned int line)
{
	u32 cells[] = { rig->board_np->phandle, line, 0 };

	rig_set_cells(rig, rig->panel_np, name, cells, ARRAY_SIZE(cells));
}

static bool rig_has_aux(struct rig *rig)
{
	return rig->sheet->edp && !rig->wiring.no_aux_bus;
}

static void rig_add_nodes(struct rig *rig)
{
	struct fakes *fakes = &rig->fakes;
	struct device_node *root = of_root, *bus;
	const struct {
		struct device_node **np, **parent;
		const char *name;
	} nodes[] = {
		{ &rig->board_np, &root, "notebook-rig" },
		{ &fakes->vdd.np, &rig->board_np, "vdd" },
		{ &fakes->vled.np, &rig->board_np, "vled" },
		{ &fakes->ddc_np, &rig->board_np, "ddc" },
		{ &bus, &rig->board_np, "aux-bus" },
		{ &rig->panel_np, &bus, "panel" },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct device_node *np;

		np = of_changeset_create_node(&rig->nodes, *nodes[i].parent, nodes[i].name);
		KUNIT_ASSERT_NOT_NULL(rig->test, np);
		*nodes[i].np = np;

		/* Neither the platform bus nor fw_devlink may expect a device for it. */
		of_node_set_flag(np, OF_POPULATED);
		fwnode_dev_initialized(of_fwnode_handle(np), true);
		/* The changeset holds it. */
		of_node_put(np);
	}

	KUNIT_ASSERT_EQ(rig->test, of_changeset_apply(&rig->nodes), 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(nodes); i++)
		(*nodes[i].np)->phandle = RIG_FIRST_PHANDLE + i;
	of_node_clear_flag(rig->panel_np, OF_POPULATED);
}

static void rig_describe_wiring(struct rig *rig)
{
	const struct wiring *wiring = &rig->wiring;
	unsigned long wired = LIGHT_SIGNALS & ~wiring->hard_wired;
	struct device_node *np = rig->panel_np;

	rig_set(rig, rig->board_np, "#gpio-cells", 2);
	rig_set(rig, rig->board_np, "#pwm-cells", 3);
	rig_set_text(rig, "compatible", rig->sheet->compatible);
	rig_set(rig, np, "power-supply", rig->fakes.vdd.np->phandle);
	if (wired & BIT(SIG_VLED))
		rig_set(rig, np, "vled-supply", rig->fakes.vled.np->phandle);
	if (wiring->backlight_node)
		rig_set(rig, np, "backlight", rig->board_np->phandle);
	if (!wiring->backlight_node && wired & BIT(SIG_PWM))
		rig_set_pwm(rig, RIG_PERIOD_NS, false);
	if (!wiring->backlight_node && wired & BIT(SIG_LED_EN))
		rig_set_gpio(rig, "led-enable-gpios", SIG_LED_EN);
	if (wiring->enable_gpio) {
		rig_set_gpio(rig, "enable-gpios", SIG_ENABLE);
		wired |= BIT(SIG_ENABLE);
	}
	if (wiring->self_test_gpio && rig->sheet->self_test) {
		rig_set_gpio(rig, "self-test-gpios", SIG_SELF_TEST);
		wired |= BIT(SIG_SELF_TEST);
	}
	if (wiring->ddc && !rig->sheet->edp)
		rig_set(rig, np, "ddc-i2c-bus", rig->fakes.ddc_np->phandle);
	if (rig->sheet->edp && wiring->hpd == HPD_FROM_GPIO)
		rig_set_gpio(rig, "hpd-gpios", FAKE_HPD_LINE);
	if (rig->sheet->edp && wiring->hpd == HPD_NOT_WIRED)
		rig_set_cells(rig, np, "no-hpd", NULL, 0);

	rig->pins->wired = wired | BIT(SIG_VDD) | BIT(SIG_VIDEO) | BIT(SIG_POWER) | BIT(SIG_LIGHT);
	rig->pins->reads_hpd = rig->sheet->edp && wiring->hpd <= HPD_FROM_GPIO;
}

/* As when the controller of an aux-bus goes, or the module once the host has gone. */
void rig_remove(struct rig *rig)
{
	if (!rig->dev)
		return;

	rig->fakes.video_ends_with_power = true;
	if (rig_has_aux(rig))
		of_dp_aux_depopulate_bus(&rig->fakes.aux);
	else
		platform_device_unregister(to_platform_device(rig->dev));

	put_device(rig->dev);
	rig->dev = NULL;
}

static void rig_release(void *data)
{
	struct rig *rig = data;

	fakes_heal(&rig->fakes);
	rig_remove(rig);
	drm_panel_put(rig->panel);
	if (rig->backlight)
		put_device(&rig->backlight->dev);
	if (rig->fakes.dev)
		kunit_device_unregister(rig->test, rig->fakes.dev);
	if (rig->applied)
		of_changeset_revert(&rig->changes);
	of_changeset_destroy(&rig->changes);
	of_changeset_revert(&rig->nodes);
	of_changeset_destroy(&rig->nodes);
}

void rig_destroy(struct rig *rig)
{
	kunit_release_action(rig->test, rig_release, rig);
}

struct rig *rig_create(struct kunit *test, const struct datasheet *sheet,
		       const struct wiring *wiring)
{
	struct kmsg_dump_iter log;
	struct device *dev;
	struct rig *rig;

	if (time_travel_mode != TT_MODE_INFCPU)
		kunit_skip(test, "needs --kernel_args=time-travel=inf-cpu");

	/* A test may go through many rigs, but can have only one DRM device. */
	test->priv = test->priv ?: rig_new_connector(test);

	rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rig);
	dev = kunit_device_register(test, "notebook-rig");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);

	rig->test = test;
	rig->connector = test->priv;
	rig->sheet = sheet;
	rig->wiring = *wiring;
	rig->pins = &rig->fakes.checker;
	rig->pins->test = test;
	rig->pins->sheet = sheet;
	rig->fakes.dev = dev;
	rig->fakes.vdd.uv = 3300000;
	rig->fakes.vdd.init.constraints.always_on = wiring->vdd_always_on;
	rig->fakes.vled.uv = 12000000;
	rig->fakes.hpd_ms = RIG_HPD_MS;
	rig->fakes.bus_us = wiring->bus_us;
	memcpy(rig->fakes.edid, sheet->edid, EDID_LENGTH);

	of_changeset_init(&rig->nodes);
	of_changeset_init(&rig->changes);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_release, rig), 0);
	rig_add_nodes(rig);
	rig_describe_wiring(rig);
	rig_leave_on(rig, 0);

	kmsg_dump_rewind(&log);
	rig->log_start = log.next_seq;

	return rig;
}

/* Start as a bootloader left the board. A running PWM has half its duty. */
void rig_leave_on(struct rig *rig, unsigned long signals)
{
	if (rig->wiring.vdd_always_on)
		signals |= BIT(SIG_VDD);

	checker_preset(rig->pins, signals);
	rig->fakes.pwm = (struct pwm_state){
		.period = RIG_PERIOD_NS,
		.duty_cycle = RIG_PERIOD_NS / 2,
		.enabled = rig_is_high(rig, SIG_PWM),
	};
}

/* Those in @rig->missing_parts are left out. */
void rig_add_parts(struct rig *rig)
{
	struct fakes *fakes = &rig->fakes;

	KUNIT_ASSERT_EQ(rig->test, of_changeset_apply(&rig->changes), 0);
	rig->applied = true;
	fakes->dev->of_node = rig->board_np;
	for (unsigned int part = 0; part < NUM_PARTS; part++)
		if (!(rig->missing_parts & BIT(part)))
			KUNIT_ASSERT_EQ(rig->test, fakes_add(fakes, part), 0);

	fakes_init_aux(fakes, rig->wiring.hpd != HPD_NOT_DECLARED);
	fakes->calls = 0;
}

static int rig_done_probing(struct drm_dp_aux *aux)
{
	struct rig *rig = container_of(aux, struct rig, fakes.aux);
	u8 revision;

	rig->aux_in_done_probing = drm_dp_dpcd_read(aux, DP_DPCD_REV, &revision, 1);

	return 0;
}

static void rig_add_panel_device(struct rig *rig)
{
	struct platform_device *pdev;
	int ret;

	if (rig_has_aux(rig)) {
		ret = of_dp_aux_populate_bus(&rig->fakes.aux, rig_done_probing);
		KUNIT_ASSERT_EQ(rig->test, ret, 0);
		rig->dev = device_find_child(rig->fakes.dev, rig->panel_np, device_match_of_node);
		return;
	}

	pdev = platform_device_alloc("notebook-panel", PLATFORM_DEVID_NONE);
	KUNIT_ASSERT_NOT_NULL(rig->test, pdev);
	platform_device_set_of_node(pdev, rig->panel_np);
	KUNIT_ASSERT_EQ(rig->test, platform_device_add(pdev), 0);
	rig->dev = get_device(&pdev->dev);
}

/* Returns whether the driver is bound. It may be called again after a deferral. */
bool rig_try_probe(struct rig *rig)
{
	struct drm_panel *panel;

	if (!rig->applied)
		rig_add_parts(rig);

	rig->fakes.video_ends_with_power = true;
	if (rig->dev)
		KUNIT_ASSERT_GE(rig->test, device_attach(rig->dev), 0);
	else
		rig_add_panel_device(rig);
	rig->fakes.video_ends_with_power = false;

	panel = of_drm_find_panel(rig->panel_np);
	if (IS_ERR(panel))
		return false;

	rig->panel = panel;
	rig->backlight = of_find_backlight_by_node(rig->wiring.backlight_node ? rig->board_np :
										rig->panel_np);

	return true;
}

void rig_probe(struct rig *rig)
{
	KUNIT_ASSERT_TRUE(rig->test, rig_try_probe(rig));
}

/* A panel that is bound, and has been off for long enough to start at once. */
struct rig *rig_idle_panel(struct kunit *test, const struct datasheet *sheet,
			   const struct wiring *wiring)
{
	struct rig *rig = rig_create(test, sheet, wiring);

	rig_probe(rig);
	rig_wait(RIG_IDLE_MS);

	return rig;
}
