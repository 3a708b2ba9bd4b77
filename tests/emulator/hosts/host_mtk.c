// SPDX-License-Identifier: GPL-2.0-only
/* MediaTek's eDP transmitter, as far as its driver shows it. */

#include <linux/arm-smccc.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>

#include "host_drivers.h"
#include "host_edp.h"
#include "host_soc.h"

#define POWER			0x2000
#define POWER_LANES		GENMASK(1, 0)
#define VIDEO			0x3000
#define VIDEO_MUTED		BIT(2)
#define VIDEO_MUTE_IN_USE	BIT(3)
#define PINS			0x3414
#define PINS_HPD		BIT(2)
#define AUX_READ		0x3620
#define AUX_READ_NEXT		BIT(8)
#define AUX_REPLY		0x3624
#define AUX_STATE		0x3628
#define AUX_STATE_IDLE		BIT(0)
#define AUX_OPTIONS		0x362c
#define AUX_OPTIONS_NO_DATA	BIT(0)
#define AUX_CONTROL		0x3630
#define AUX_CONTROL_SEND	BIT(3)
#define AUX_RESULT		0x3640
#define AUX_RESULT_TIMED_OUT	BIT(0)
#define AUX_RESULT_DONE		BIT(6)
#define AUX_COMMAND		0x3644
#define AUX_ADDRESS_LOW		0x3648
#define AUX_ADDRESS_HIGH	0x364c
#define AUX_SIZE		0x3650
/* Each of these holds two bytes. */
#define AUX_WRITE(n)		(0x3708 + 4 * (n))

struct mtk_state {
	struct board_edp edp;
	bool has_hpd;
	u8 data[DP_AUX_MAX_PAYLOAD_BYTES];
	unsigned int next;
};

/* The driver is built to call this in place of the secure firmware, which QEMU's board lacks. */
typeof(__arm_smccc_smc) host_mtk_secure_call;

void host_mtk_secure_call(unsigned long a0, unsigned long a1, unsigned long a2, unsigned long a3,
			  unsigned long a4, unsigned long a5, unsigned long a6, unsigned long a7,
			  struct arm_smccc_res *result, struct arm_smccc_quirk *quirk)
{
	*result = (struct arm_smccc_res){ };
}
EXPORT_SYMBOL_GPL(host_mtk_secure_call);

static int mtk_init(struct host_soc *soc)
{
	struct mtk_state *mtk = devm_kzalloc(soc->dev, sizeof(*mtk), GFP_KERNEL);

	if (!mtk)
		return -ENOMEM;

	soc->state = mtk;
	mtk->has_hpd = !of_property_read_bool(soc->dev->of_node, "test,hpd-not-wired");
	host_soc_write(soc, AUX_STATE, AUX_STATE_IDLE);

	return board_edp_init(&mtk->edp, soc->dev);
}

/* AUX is powered with the lanes. */
static bool mtk_has_power(const struct host_soc *soc)
{
	return (host_soc_read(soc, POWER) & POWER_LANES) == POWER_LANES;
}

static void mtk_send_aux(struct host_soc *soc)
{
	u32 address = host_soc_read(soc, AUX_ADDRESS_HIGH) << 16 |
		      host_soc_read(soc, AUX_ADDRESS_LOW);
	size_t size = host_soc_read(soc, AUX_OPTIONS) & AUX_OPTIONS_NO_DATA ? 0 :
		      (host_soc_read(soc, AUX_SIZE) >> 12) + 1;
	struct mtk_state *mtk = soc->state;
	int reply = -ETIMEDOUT;

	for (unsigned int i = 0; i < size; i++)
		mtk->data[i] = host_soc_read(soc, AUX_WRITE(i / 2)) >> 8 * (i % 2);
	mtk->next = 0;

	if (mtk_has_power(soc))
		reply = host_edp_ask(&mtk->edp, host_soc_read(soc, AUX_COMMAND), address, mtk->data,
				     size);

	host_soc_write(soc, AUX_CONTROL, 0);
	host_soc_write(soc, AUX_REPLY, max(reply, 0));
	host_soc_write(soc, AUX_RESULT, reply < 0 ? AUX_RESULT_TIMED_OUT : AUX_RESULT_DONE);
}

static void mtk_update(struct host_soc *soc)
{
	struct mtk_state *mtk = soc->state;

	host_soc_write(soc, PINS,
		       mtk->has_hpd && gpiod_get_value(mtk->edp.hpd) == 1 ? PINS_HPD : 0);
	if (host_soc_read(soc, AUX_CONTROL) & AUX_CONTROL_SEND)
		mtk_send_aux(soc);
	if (host_soc_read(soc, AUX_READ) & AUX_READ_NEXT)
		host_soc_write(soc, AUX_READ, mtk->data[mtk->next++ % sizeof(mtk->data)]);
}

static bool mtk_has_video(const struct host_soc *soc)
{
	u32 video = host_soc_read(soc, VIDEO);

	return mtk_has_power(soc) && video & VIDEO_MUTE_IN_USE && !(video & VIDEO_MUTED);
}

static const struct host_soc_model host_mtk = {
	.init = mtk_init,
	.update = mtk_update,
	.has_video = mtk_has_video,
};

static const struct of_device_id host_mtk_match[] = {
	{ .compatible = "test,mtk-dp", .data = &host_mtk },
	{ }
};

struct platform_driver host_mtk_driver = {
	.driver = {
		.name = "host-mtk",
		.of_match_table = host_mtk_match,
	},
	.probe = host_soc_probe,
};
