// SPDX-License-Identifier: GPL-2.0-only
/* Builds a board in the live devicetree, and lets the real driver bind to it. */

#include <kunit/device.h>
#include <kunit/platform_device.h>
#include <kunit/resource.h>

#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>
#include <linux/time-internal.h>

#include <drm/display/drm_dp_aux_bus.h>

#include <dt-bindings/pwm/pwm.h>

#include "../../notebook_panels.h"
#include "notebook_rig.h"

#define RIG_FIRST_PHANDLE	0x4e420000

const struct wiring notebook_rig_usual_wiring = { "usual" };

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

/* The enable pin is there so that each GPIO driver has a pin that carries VDD, too. */
static const struct wiring providers[] = {
	{ "RPMh regulators", .provider = REGULATOR_RPMH },
	{ "pwm-rcar", .provider = PWM_RCAR },
	{ "pwm-rcar without LED_EN", .provider = PWM_RCAR, .hard_wired = BIT(SIG_LED_EN) },
	{ "pwm-cros-ec", .provider = PWM_CROS_EC },
	{ "pwm-mtk-disp", .provider = PWM_MTK_DISP },
	{ "pwm-tiehrpwm", .provider = PWM_TIEHRPWM },
	{ "pwm-pca9685", .provider = PWM_PCA9685 },
	{ "pwm-sl28cpld", .provider = PWM_SL28CPLD },
	{ "SN65DSI86 GPIOs", .provider = GPIO_SN65DSI86, .enable_gpio = true },
	{ "ssbi-mpp GPIOs", .provider = GPIO_SSBI_MPP, .enable_gpio = true },
	{ "tpic2810 GPIOs", .provider = GPIO_TPIC2810, .enable_gpio = true },
	{ "K3 output pads", .provider = GPIO_TI_K3, .enable_gpio = true },
	{ "mcp23s08 GPIOs", .provider = GPIO_MCP23S08, .enable_gpio = true },
	{ "floating GPIOs", .provider = GPIO_FLOATING, .enable_gpio = true },
};

/* It needs a PWM of its own, with a real period. */
static bool rig_plain_takes(const struct wiring *wiring)
{
	return !(wiring->hard_wired & BIT(SIG_PWM)) && !wiring->backlight_node &&
	       wiring->provider != PWM_CROS_EC;
}

/* Each panel with each of @count wirings. */
static const void *rig_next_param(const struct wiring *list, size_t count, const void *prev,
				  char *desc)
{
	static struct rig_param param;

	do {
		if (!prev || ++param.wiring == list + count) {
			param.sheet = notebook_next_panel(prev ? param.sheet : NULL);
			param.wiring = list;
		}
		prev = &param;
	} while (notebook_rig_is_plain && !rig_plain_takes(param.wiring));
	if (!param.sheet)
		return NULL;

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, %s", param.sheet->compatible,
		 param.wiring->name);

	return &param;
}

const void *notebook_rig_each_wiring(struct kunit *test, const void *prev, char *desc)
{
	return rig_next_param(wirings, ARRAY_SIZE(wirings), prev, desc);
}

const void *notebook_rig_each_provider(struct kunit *test, const void *prev, char *desc)
{
	return rig_next_param(providers, ARRAY_SIZE(providers), prev, desc);
}

/* The driver's own entry for a panel. */
const struct notebook_desc *notebook_rig_desc(struct kunit *test, const struct datasheet *sheet)
{
	const struct of_device_id *id = notebook_of_match;

	while (id->data && strcmp(id->compatible, sheet->compatible))
		id++;
	KUNIT_ASSERT_NOT_NULL(test, id->data);

	return id->data;
}

/* Take back a property that has been added to @np. */
void notebook_rig_delete_from(struct rig *rig, struct device_node *np, const char *name)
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

void notebook_rig_delete(struct rig *rig, const char *name)
{
	notebook_rig_delete_from(rig, rig->panel_np, name);
}

void notebook_rig_set_cells(struct rig *rig, struct device_node *np, const char *name,
			    const u32 *cells, size_t count)
{
	notebook_rig_delete_from(rig, np, name);
	KUNIT_ASSERT_EQ(rig->test,
			of_changeset_add_prop_u32_array(&rig->changes, np, name, cells, count), 0);
}

void notebook_rig_set(struct rig *rig, struct device_node *np, const char *name, u32 value)
{
	notebook_rig_set_cells(rig, np, name, &value, 1);
}

struct device_node *notebook_rig_add_node(struct rig *rig, struct device_node *parent,
					  const char *name)
{
	struct device_node *np = of_changeset_create_node(&rig->changes, parent, name);

	KUNIT_ASSERT_NOT_NULL(rig->test, np);
	/* The changeset holds it. */
	of_node_put(np);

	return np;
}

struct device_node *notebook_rig_add_child(struct rig *rig, const char *name)
{
	return notebook_rig_add_node(rig, rig->panel_np, name);
}

/* Ask the host for odd and even pixels on two links. */
void notebook_rig_add_two_ports(struct rig *rig)
{
	struct device_node *ports = notebook_rig_add_child(rig, "ports");

	notebook_rig_set_cells(rig, notebook_rig_add_node(rig, ports, "port@0"),
			       "dual-lvds-odd-pixels", NULL, 0);
	notebook_rig_set_cells(rig, notebook_rig_add_node(rig, ports, "port@1"),
			       "dual-lvds-even-pixels", NULL, 0);
}

/* Adds a device whose endpoint names one of @sink's. The link has that side alone. */
struct device_node *notebook_rig_add_source(struct rig *rig, struct device_node *sink,
					    const char *compatible)
{
	struct device_node *input = notebook_rig_add_node(rig, sink, "port");
	struct device_node *source, *output;
	u32 phandle = RIG_FIRST_PHANDLE - ++rig->links;

	source = notebook_rig_add_node(rig, rig->board_np, rig->links > 1 ? "host" : "source");
	output = notebook_rig_add_node(rig, source, "port@1");
	notebook_rig_set(rig, notebook_rig_add_node(rig, input, "endpoint"), "phandle", phandle);
	notebook_rig_set(rig, notebook_rig_add_node(rig, output, "endpoint"), "remote-endpoint",
			 phandle);
	notebook_rig_set_text_in(rig, source, "compatible", compatible);

	return source;
}

void notebook_rig_set_text_in(struct rig *rig, struct device_node *np, const char *name,
			      const char *text)
{
	notebook_rig_delete_from(rig, np, name);
	KUNIT_ASSERT_EQ(rig->test, of_changeset_add_prop_string(&rig->changes, np, name, text), 0);
}

void notebook_rig_set_text(struct rig *rig, const char *name, const char *text)
{
	notebook_rig_set_text_in(rig, rig->panel_np, name, text);
}

void notebook_rig_set_pwm(struct rig *rig, u32 period_ns, bool inverted)
{
	u32 cells[] = {
		rig->board_np->phandle, 0, period_ns, inverted ? PWM_POLARITY_INVERTED : 0
	};

	rig->fakes.pwm_inverted = inverted;
	notebook_rig_set_cells(rig, rig->panel_np, "pwms", cells, ARRAY_SIZE(cells));
}

void notebook_rig_set_gpio(struct rig *rig, const char *name, unsigned int line)
{
	u32 cells[] = { rig->board_np->phandle, line, 0 };

	notebook_rig_set_cells(rig, rig->panel_np, name, cells, ARRAY_SIZE(cells));
}

/* Hand the PWM and LED_EN to the kernel's pwm-backlight, set up as the binding asks. */
void notebook_rig_use_pwm_backlight(struct rig *rig)
{
	const u32 pwm[] = { rig->board_np->phandle, 0, RIG_PERIOD_NS, 0 };
	const u32 gpio[] = { rig->board_np->phandle, SIG_LED_EN, 0 };
	static const u32 levels[] = { 0, 10, 50, 100 };
	struct device_node *np = rig->pwm_bl_np;

	notebook_rig_delete(rig, "pwms");
	notebook_rig_delete(rig, "led-enable-gpios");
	notebook_rig_set(rig, rig->panel_np, "backlight", np->phandle);
	notebook_rig_set_text_in(rig, np, "compatible", "pwm-backlight");
	notebook_rig_set_cells(rig, np, "pwms", pwm, ARRAY_SIZE(pwm));
	notebook_rig_set_cells(rig, np, "enable-gpios", gpio, ARRAY_SIZE(gpio));
	notebook_rig_set_cells(rig, np, "brightness-levels", levels, ARRAY_SIZE(levels));
	notebook_rig_set(rig, np, "default-brightness-level", 1);
	notebook_rig_set(rig, np, "post-pwm-on-delay-ms", rig->sheet->pins.pwm_to_led_en.min);
	notebook_rig_set(rig, np, "pwm-off-delay-ms", rig->sheet->pins.led_en_to_pwm.min);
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
		{ &rig->pwm_bl_np, &rig->board_np, "backlight" },
		{ &rig->fb_np, &rig->board_np, "framebuffer" },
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

static u32 rig_period(struct rig *rig)
{
	return rig->wiring.provider == PWM_CROS_EC ? CROS_EC_PERIOD : RIG_PERIOD_NS;
}

static void rig_describe_wiring(struct rig *rig)
{
	const struct wiring *wiring = &rig->wiring;
	unsigned long wired = LIGHT_SIGNALS & ~wiring->hard_wired;
	struct device_node *np = rig->panel_np;
	char compatible[64];

	notebook_rig_set(rig, rig->board_np, "#gpio-cells", 2);
	notebook_rig_set(rig, rig->board_np, "#pwm-cells", 3);
	if (wiring->provider == PWM_CLK)
		notebook_rig_set_text_in(rig, rig->board_np, "compatible", "clk-pwm");
	snprintf(compatible, sizeof(compatible), "%s%s",
		 notebook_rig_is_plain ? RIG_PLAIN_PREFIX : "", rig->sheet->compatible);
	notebook_rig_set_text(rig, "compatible", compatible);
	notebook_rig_set(rig, np, "power-supply", rig->fakes.vdd.np->phandle);
	if (rig->sheet->dual_link)
		notebook_rig_add_two_ports(rig);
	if (wiring->vdd_always_on)
		notebook_rig_set_cells(rig, rig->fakes.vdd.np, "regulator-always-on", NULL, 0);
	if (wired & BIT(SIG_VLED))
		notebook_rig_set(rig, np, "vled-supply", rig->fakes.vled.np->phandle);
	if (wiring->backlight_node)
		notebook_rig_set(rig, np, "backlight", rig->board_np->phandle);
	if (!wiring->backlight_node && wired & BIT(SIG_PWM))
		notebook_rig_set_pwm(rig, rig_period(rig), false);
	if (!wiring->backlight_node && wired & BIT(SIG_LED_EN))
		notebook_rig_set_gpio(rig, "led-enable-gpios", SIG_LED_EN);
	if (wiring->enable_gpio) {
		notebook_rig_set_gpio(rig, "enable-gpios", SIG_ENABLE);
		wired |= BIT(SIG_ENABLE);
	}
	if (wiring->self_test_gpio && rig->sheet->self_test) {
		notebook_rig_set_gpio(rig, "self-test-gpios", SIG_SELF_TEST);
		wired |= BIT(SIG_SELF_TEST);
	}
	if (wiring->ddc && !rig->sheet->edp)
		notebook_rig_set(rig, np, "ddc-i2c-bus", rig->fakes.ddc_np->phandle);
	if (rig->sheet->edp && wiring->hpd == HPD_FROM_GPIO)
		notebook_rig_set_gpio(rig, "hpd-gpios", FAKE_HPD_LINE);
	if (rig->sheet->edp && wiring->hpd == HPD_NOT_WIRED)
		notebook_rig_set_cells(rig, np, "no-hpd", NULL, 0);

	rig->pins->wired = wired | BIT(SIG_VDD) | BIT(SIG_VIDEO) | BIT(SIG_POWER) | BIT(SIG_LIGHT);
	rig->pins->reads_hpd = rig_has_aux(rig) ||
			       (rig->sheet->edp && wiring->hpd == HPD_FROM_GPIO);
}

/* As unloading the module. notebook_rig_probe() loads it again. */
void notebook_rig_unbind(struct rig *rig)
{
	rig->fakes.video_ends_with_power = true;
	device_release_driver(rig->dev);
	drm_panel_put(rig->panel);
	put_device(&rig->backlight->dev);
	rig->panel = NULL;
	rig->backlight = NULL;
	rig->prepared = false;
	rig->enabled = false;
}

/* As when the controller of an aux-bus goes, or the module once the host has gone. */
void notebook_rig_remove(struct rig *rig)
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

	notebook_fakes_heal(&rig->fakes);
	notebook_rig_remove(rig);
	drm_panel_put(rig->panel);
	if (rig->backlight)
		put_device(&rig->backlight->dev);
	platform_device_unregister(rig->pwm_bl);
	platform_device_unregister(rig->fb);
	if (rig->fakes.dev)
		kunit_device_unregister(rig->test, rig->fakes.dev);
	if (rig->applied)
		of_changeset_revert(&rig->changes);
	of_changeset_destroy(&rig->changes);
	of_changeset_revert(&rig->nodes);
	of_changeset_destroy(&rig->nodes);
}

void notebook_rig_destroy(struct rig *rig)
{
	kunit_release_action(rig->test, rig_release, rig);
}

struct rig *notebook_rig_create(struct kunit *test, const struct datasheet *sheet,
				const struct wiring *wiring)
{
	struct kmsg_dump_iter log;
	struct device *dev;
	struct rig *rig;

	if (time_travel_mode != TT_MODE_INFCPU)
		kunit_skip(test, "needs --kernel_args=time-travel=inf-cpu");

	/* A test may go through many rigs, but can have only one DRM device. */
	test->priv = test->priv ?: notebook_rig_new_connector(test);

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
	rig->fakes.provider = wiring->provider;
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
	notebook_rig_leave_on(rig, 0);

	kmsg_dump_rewind(&log);
	rig->log_start = log.next_seq;

	return rig;
}

/* Start as a bootloader left the board. A running PWM has half its duty. */
void notebook_rig_leave_on(struct rig *rig, unsigned long signals)
{
	if (rig->wiring.vdd_always_on)
		signals |= BIT(SIG_VDD);

	notebook_checker_preset(rig->pins, signals);
	rig->fakes.pwm = (struct pwm_state){
		.period = rig_period(rig),
		.duty_cycle = rig_period(rig) / 2,
		.enabled = rig_is_high(rig, SIG_PWM),
	};
}

static struct platform_device *rig_add_device(struct rig *rig, struct device_node *np,
					      const char *name)
{
	struct platform_device *pdev = platform_device_alloc(name, PLATFORM_DEVID_NONE);

	KUNIT_ASSERT_NOT_NULL(rig->test, pdev);
	platform_device_set_of_node(pdev, np);
	KUNIT_ASSERT_EQ(rig->test, platform_device_add(pdev), 0);

	return pdev;
}

/* The firmware's, and a driver for it that does nothing. */
void notebook_rig_add_framebuffer(struct rig *rig, bool in_use)
{
	static struct platform_driver driver = { .driver.name = "simple-framebuffer" };

	rig->fb = rig_add_device(rig, rig->fb_np, driver.driver.name);
	if (in_use && !rig->fb->dev.driver)
		KUNIT_ASSERT_EQ(rig->test, kunit_platform_driver_register(rig->test, &driver), 0);
}

/* Those in @rig->missing_parts are left out. */
void notebook_rig_add_parts(struct rig *rig)
{
	struct fakes *fakes = &rig->fakes;
	struct of_changeset_entry *entry;

	KUNIT_ASSERT_EQ(rig->test, of_changeset_apply(&rig->changes), 0);
	rig->applied = true;
	/* A changeset does not note a phandle that comes after its node. */
	list_for_each_entry(entry, &rig->changes.entries, node)
		of_property_read_u32(entry->np, "phandle", &entry->np->phandle);

	fakes->dev->of_node = rig->board_np;
	for (unsigned int part = 0; part < NUM_PARTS; part++)
		if (!(rig->missing_parts & BIT(part)))
			KUNIT_ASSERT_EQ(rig->test, notebook_fakes_add(fakes, part), 0);

	if (of_property_present(rig->pwm_bl_np, "compatible"))
		rig->pwm_bl = rig_add_device(rig, rig->pwm_bl_np, "notebook-backlight");

	notebook_fakes_init_aux(fakes, rig->wiring.hpd != HPD_NOT_DECLARED);
	fakes->calls = 0;
}

static int rig_done_probing(struct drm_dp_aux *aux)
{
	struct rig *rig = container_of(aux, struct rig, fakes.aux);
	u8 revision;

	rig->aux_in_done_probing = drm_dp_dpcd_read(aux, DP_DPCD_REV, &revision, 1);
	rig->fakes.aux_down = rig->wiring.aux_down_after_probe;

	return 0;
}

static void rig_add_panel_device(struct rig *rig)
{
	int ret;

	if (rig_has_aux(rig)) {
		ret = of_dp_aux_populate_bus(&rig->fakes.aux, rig_done_probing);
		KUNIT_ASSERT_EQ(rig->test, ret, 0);
		wait_for_device_probe();
		rig->dev = device_find_child(rig->fakes.dev, rig->panel_np, device_match_of_node);
		return;
	}

	rig->dev = get_device(&rig_add_device(rig, rig->panel_np, "notebook-panel")->dev);
}

/* Returns whether the driver is bound. It may be called again after a deferral. */
bool notebook_rig_try_probe(struct rig *rig)
{
	struct device_node *np;
	struct drm_panel *panel;

	if (!rig->applied)
		notebook_rig_add_parts(rig);

	/* Until a host has prepared the panel, nobody can be asked to stop the video. */
	rig->fakes.video_ends_with_power = true;
	if (rig->dev)
		KUNIT_ASSERT_GE(rig->test, device_attach(rig->dev), 0);
	else
		rig_add_panel_device(rig);

	panel = of_drm_find_panel(rig->panel_np);
	if (IS_ERR(panel))
		return false;

	rig->panel = panel;
	np = of_parse_phandle(rig->panel_np, "backlight", 0) ?: of_node_get(rig->panel_np);
	rig->backlight = of_find_backlight_by_node(of_device_is_available(np) ? np : rig->panel_np);
	of_node_put(np);

	return true;
}

void notebook_rig_probe(struct rig *rig)
{
	KUNIT_ASSERT_TRUE(rig->test, notebook_rig_try_probe(rig));
}

/* Waits until a panel that has just been bound is off, and can start at once. */
void notebook_rig_settle(struct rig *rig)
{
	/* On an AUX bus, the plain driver leaves VDD on for the first modeset. */
	if (notebook_rig_is_plain && rig_has_aux(rig))
		notebook_rig_unprepare(rig);
	rig_wait(RIG_IDLE_MS);
}

/* A panel that is bound, and has been off for long enough to start at once. */
struct rig *notebook_rig_idle_panel(struct kunit *test, const struct datasheet *sheet,
				    const struct wiring *wiring)
{
	struct rig *rig = notebook_rig_create(test, sheet, wiring);

	notebook_rig_probe(rig);
	notebook_rig_settle(rig);

	return rig;
}
