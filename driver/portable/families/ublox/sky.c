// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX: the sky view. */
#include "reports.h"
#include "signals.h"

#define SAT_USED		BIT(3)
#define CHANNEL_USED		BIT(0)
#define SIGNAL_USED		BIT(3)
#define SIGNAL_AUTHENTICATED	BIT(9)

struct sky_header {
	u8 tow_ms[4];
	u8 old_count;		/* NAV-SVINFO's; the others have their version here */
	u8 count, reserved[2];
};

struct view {
	u8 cn0;
	s8 elevation;
	u8 azimuth[2];
};

struct satellite {
	u8 gnss_id, sv_id;
	struct view view;
	u8 residual[2], flags[4];
};

struct channel {
	u8 number, sv_id, flags, quality;
	struct view view;
	u8 residual[4];
};

struct signal {
	u8 gnss_id, sv_id, sig_id, freq_id, residual[2];
	u8 cn0, quality, corrections, ionosphere, flags[2], reserved[4];
};

static bool is_level(unsigned int cn0)
{
	return cn0 && cn0 <= GNSS_MAX_CN0 / GNSS_MICRO;
}

static void put_view(struct gnss_draft *draft, struct gnss_epoch_sv sv, const struct view *view,
		     bool used)
{
	unsigned int azimuth = get_unaligned_le16(view->azimuth);
	struct gnss_epoch_sat *sat;

	/* An idle channel, or a search for a GLONASS satellite. */
	if (!sv.number && !view->cn0)
		return;
	sat = gnss_draft_sat(draft, sv);
	if (!sat)
		return;

	if (abs(view->elevation) <= 90 && azimuth <= 360) {
		gnss_sat_set_elevation(sat, view->elevation * GNSS_MICRO);
		gnss_sat_set_azimuth(sat, azimuth * GNSS_MICRO);
	}
	if (is_level(view->cn0))
		gnss_sat_add_level(sat, NULL, view->cn0 * GNSS_MICRO);
	if (used)
		sat->flags |= GNSS_EPOCH_SAT_USED;
}

/* NULL unless the message has its @count blocks of @size. */
static struct gnss_draft *begin_list(struct gnss_decoder *decoder, const struct gnss_frame *frame,
				     const struct ubx_report *report, unsigned int count,
				     size_t size)
{
	struct gnss_draft *draft;

	if (!ubx_has_blocks(frame, report, count, size))
		return NULL;
	draft = gnss_ubx_begin(decoder, frame, report, GNSS_UNKNOWN);
	draft->lists_used = true;
	return draft;
}

static int decode_satellites(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			     const struct ubx_report *report)
{
	const struct sky_header *header = (const void *)frame->payload;
	const struct satellite *in = (const void *)(header + 1);
	struct gnss_draft *draft = begin_list(decoder, frame, report, header->count, sizeof(*in));
	struct gnss_epoch_sv sv;
	unsigned int i;

	if (!draft)
		return -EBADMSG;

	for (i = 0; i < header->count; i++, in++)
		if (gnss_ubx_sv(in->gnss_id, in->sv_id, &sv))
			put_view(draft, sv, &in->view, in->flags[0] & SAT_USED);
	return 0;
}

static int decode_channels(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			   const struct ubx_report *report)
{
	const struct sky_header *header = (const void *)frame->payload;
	const struct channel *in = (const void *)(header + 1);
	struct gnss_draft *draft;
	struct gnss_epoch_sv sv;
	unsigned int i;

	draft = begin_list(decoder, frame, report, header->old_count, sizeof(*in));
	if (!draft)
		return -EBADMSG;

	for (i = 0; i < header->old_count; i++, in++)
		if (gnss_ubx_old_sv(in->sv_id, &sv))
			put_view(draft, sv, &in->view, in->flags & CHANNEL_USED);
	return 0;
}

static void put_signal(struct gnss_decoder *decoder, struct gnss_draft *draft,
		       struct gnss_epoch_sv sv, const struct signal *in)
{
	struct gnss_epoch_signal signal = gnss_ubx_signal(sv.system, in->sig_id);
	u16 flags = get_unaligned_le16(in->flags);
	struct gnss_epoch_sat *sat;

	if (sv.system == GNSS_EPOCH_SYSTEM_GLONASS)
		sv = gnss_glonass_sv(decoder, sv.number, in->freq_id + UBX_FIRST_CHANNEL);
	sat = gnss_draft_sat(draft, sv);
	if (!sat)
		return;

	if (is_level(in->cn0))
		gnss_sat_add_level(sat, &signal, in->cn0 * GNSS_MICRO);
	if (flags & SIGNAL_USED)
		sat->flags |= GNSS_EPOCH_SAT_USED;
	if (flags & SIGNAL_AUTHENTICATED)
		sat->flags |= GNSS_EPOCH_SAT_AUTHENTICATED;
}

static int decode_signals(struct gnss_decoder *decoder, const struct gnss_frame *frame,
			  const struct ubx_report *report)
{
	const struct sky_header *header = (const void *)frame->payload;
	const struct signal *in = (const void *)(header + 1);
	struct gnss_draft *draft = begin_list(decoder, frame, report, header->count, sizeof(*in));
	struct gnss_epoch_sv sv;
	unsigned int i;

	if (!draft)
		return -EBADMSG;

	/* One of unknown slot could not be matched with its entry in NAV-SAT. */
	for (i = 0; i < header->count; i++, in++)
		if (gnss_ubx_sv(in->gnss_id, in->sv_id, &sv) && sv.number)
			put_signal(decoder, draft, sv, in);
	return 0;
}

const struct ubx_report gnss_ubx_sky_reports[] = {
	{ UBX_NAV_SAT, sizeof(struct sky_header), 0, GNSS_RANK_NORMAL, decode_satellites },
	{ UBX_NAV_SIG, sizeof(struct sky_header), 0, GNSS_RANK_NORMAL, decode_signals },
	{ UBX_NAV_SVINFO, sizeof(struct sky_header), 0, GNSS_RANK_NORMAL, decode_channels },
	{ }
};
