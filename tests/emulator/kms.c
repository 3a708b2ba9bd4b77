// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client that carries out its arguments in order, and marks each modeset
 * in the trace:
 *
 *   wait      as the first: wait for the card to appear
 *   info      print the connector and its modes
 *   picture   print the colours down the middle of what is being scanned out
 *   on, off   set the preferred mode, or none
 *   change    set the preferred mode with a longer line
 *   blank, unblank
 *             switch it off or on through DPMS, which keeps the mode
 *   NUMBER    wait that many milliseconds
 *   the rest  run it in the shell
 *
 * It opens $CARD, or the first card. Leaving switches the display off.
 */

#include <ctype.h>
#include <err.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

static int card, marker;

/* Sleeps until the next uevent between tries, as polling would show in the benchmark. */
static int open_when_there(const char *path)
{
	struct sockaddr_nl kernel_events = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	struct pollfd uevents = {
		.fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT),
		.events = POLLIN,
	};
	int fd;

	if (bind(uevents.fd, (struct sockaddr *)&kernel_events, sizeof(kernel_events)))
		err(1, "uevents");

	while ((fd = open(path, O_RDWR | O_CLOEXEC)) < 0 && poll(&uevents, 1, 10000) > 0)
		recv(uevents.fd, NULL, 0, 0);

	return fd;
}

static void print_info(drmModeConnector *connector)
{
	printf("connector %s-%u, %ux%u mm, %s stripes\n",
	       drmModeGetConnectorTypeName(connector->connector_type),
	       connector->connector_type_id, connector->mmWidth, connector->mmHeight,
	       connector->subpixel == DRM_MODE_SUBPIXEL_HORIZONTAL_RGB ? "RGB" :
	       connector->subpixel == DRM_MODE_SUBPIXEL_HORIZONTAL_BGR ? "BGR" : "unknown");

	for (int i = 0; i < connector->count_modes; i++) {
		const drmModeModeInfo *m = &connector->modes[i];

		printf("mode %ux%u, %u kHz, h %d %d %d, v %d %d %d%s\n",
		       m->hdisplay, m->vdisplay, m->clock, m->hsync_start - m->hdisplay,
		       m->hsync_end - m->hsync_start, m->htotal - m->hsync_end,
		       m->vsync_start - m->vdisplay, m->vsync_end - m->vsync_start,
		       m->vtotal - m->vsync_end,
		       m->type & DRM_MODE_TYPE_PREFERRED ? ", preferred" : "");
	}
}

/* Root may read another client's framebuffer. Each colour is printed with its first row. */
static void print_picture(unsigned int crtc_id)
{
	drmModeCrtc *crtc = drmModeGetCrtc(card, crtc_id);
	drmModeFB *fb = crtc ? drmModeGetFB(card, crtc->buffer_id) : NULL;
	struct drm_mode_map_dumb map = { .handle = fb ? fb->handle : 0 };
	unsigned int *pixels, last = ~0;

	if (!fb || drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "picture");

	pixels = mmap(NULL, fb->pitch * fb->height, PROT_READ, MAP_SHARED, card, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");

	printf("%ux%u", fb->width, fb->height);
	for (unsigned int y = 0; y < fb->height; y++) {
		unsigned int colour = pixels[y * fb->pitch / 4 + fb->width / 2] & 0xffffff;

		if (colour != last)
			printf(" %u:%06x", y, colour);
		last = colour;
	}
	printf("\n");
}

static unsigned int make_framebuffer(const drmModeModeInfo *mode)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay,
		.height = mode->vdisplay,
		.bpp = 32,
	};
	unsigned int framebuffer;

	/* A kernel without CMA cannot give a real host more than 4 MiB in one piece. */
	if (drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb)) {
		dumb.bpp = 16;
		if (drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
			err(1, "dumb buffer");
	}

	if (drmModeAddFB(card, dumb.width, dumb.height, dumb.bpp == 32 ? 24 : 16, dumb.bpp,
			 dumb.pitch, dumb.handle, &framebuffer))
		err(1, "framebuffer");

	return framebuffer;
}

static void modeset(unsigned int crtc, drmModeConnector *connector, const char *what)
{
	drmModeModeInfo mode = connector->modes[0];
	static unsigned int framebuffer;

	if (!framebuffer)
		framebuffer = make_framebuffer(connector->modes);

	if (!strcmp(what, "change"))
		mode.htotal += 2;

	dprintf(marker, "request %s", what);
	if (strcmp(what, "off") ?
	    drmModeSetCrtc(card, crtc, framebuffer, 0, 0, &connector->connector_id, 1, &mode) :
	    drmModeSetCrtc(card, crtc, 0, 0, 0, NULL, 0, NULL))
		err(1, "modeset");
	dprintf(marker, "done %s", what);
}

static void dpms(drmModeConnector *connector, int on)
{
	unsigned int id = 0;

	for (int i = 0; i < connector->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(card, connector->props[i]);

		if (property && !strcmp(property->name, "DPMS"))
			id = property->prop_id;
		drmModeFreeProperty(property);
	}

	dprintf(marker, "request %s", on ? "on" : "off");
	if (drmModeConnectorSetProperty(card, connector->connector_id, id,
					on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF))
		err(1, "DPMS");
	dprintf(marker, "done %s", on ? "on" : "off");
}

int main(int argc, char **argv)
{
	const char *path = getenv("CARD") ?: "/dev/dri/card0";
	int waits = argc > 1 && !strcmp(argv[1], "wait");
	drmModeConnector *connector;
	drmModeRes *resources;

	setlinebuf(stdout);
	marker = open("/sys/kernel/tracing/trace_marker", O_WRONLY | O_CLOEXEC);
	if (marker < 0)
		err(1, "trace_marker");

	card = waits ? open_when_there(path) : open(path, O_RDWR | O_CLOEXEC);
	if (card < 0)
		err(1, "%s", path);

	resources = drmModeGetResources(card);
	if (!resources || !resources->count_connectors)
		errx(1, "%s has no connector", path);

	connector = drmModeGetConnector(card, resources->connectors[0]);
	if (!connector || !connector->count_modes)
		errx(1, "%s has no mode", path);

	for (int i = 1 + waits; i < argc; i++) {
		if (!strcmp(argv[i], "info"))
			print_info(connector);
		else if (!strcmp(argv[i], "picture"))
			print_picture(resources->crtcs[0]);
		else if (!strcmp(argv[i], "on") || !strcmp(argv[i], "off") ||
			 !strcmp(argv[i], "change"))
			modeset(resources->crtcs[0], connector, argv[i]);
		else if (!strcmp(argv[i], "blank") || !strcmp(argv[i], "unblank"))
			dpms(connector, !strcmp(argv[i], "unblank"));
		else if (isdigit(*argv[i]))
			usleep(1000 * atof(argv[i]));
		else if (system(argv[i]))
			errx(1, "'%s' failed", argv[i]);
	}

	return 0;
}
