/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A conversation with a receiver that takes assistance, or a dry run of one. */
#ifndef NAV_ASSIST_LINK_H
#define NAV_ASSIST_LINK_H

#include "lib/source.h"
#include "nav/reader.h"
#include "nav/store.h"
#include "nav/writer.h"

/**
 * struct assist_link - set the first four members, and zero the rest
 * @path: the device, or NULL for the default
 * @protocols: the one protocol to use, as a mask, or 0 for the receiver's own
 * @dry_run: print in place of sending
 * @clock_offset: seconds to add to the system clock
 * @format: NAV_PSTM, NAV_RTCM3 or NAV_UBX
 * @info: the device's description
 * @fd: the node
 * @source: what the receiver says
 * @heard: mask of the protocols that it has spoken
 * @lost_fix: an epoch without a fix has come since this was cleared
 * @fix_ns: arrival of the first fix after that, on CLOCK_MONOTONIC_RAW, or 0
 * @refused: records of the last upload that a u-blox said it did not use
 * @awaited: a request whose echo has yet to come, or NULL
 * @reader: while the store is being listed
 * @sink: the reader's
 * @store: takes the listing
 * @last_news_ms: when it last grew
 *
 * Functions report their failures, but for a stop request's -EINTR.
 */
struct assist_link {
	const char *path;
	unsigned int protocols;
	bool dry_run;
	double clock_offset;

	enum nav_format format;
	struct gnss_epoch_info info;
	int fd;
	struct source source;
	unsigned int heard;
	bool lost_fix;
	s64 fix_ns;
	unsigned int refused;
	const struct nav_message *awaited;
	struct nav_reader *reader;
	struct nav_sink sink;
	struct nav_store *store;
	s64 last_news_ms;
};

int assist_open(struct assist_link *link);
void assist_close(struct assist_link *link);

/* The present as an instant. */
double assist_now(const struct assist_link *link);

/* Listen for @ms. */
int assist_pause(struct assist_link *link, int ms);

/* Send what has no reply, and leave the gap that the receiver needs after it. */
int assist_send(struct assist_link *link, const struct nav_message *message);

/*
 * Send and await the reply, whose payload is put in @reply as text unless that
 * is NULL. A refusal gives -EREMOTEIO. @what names the request in messages; if
 * it is NULL, neither a refusal nor -ETIMEDOUT is reported.
 */
int assist_ask(struct assist_link *link, const struct nav_message *message,
	       const char *what, struct nav_text *reply);

/* Have the receiver list its store, into @store. */
int assist_read_store(struct assist_link *link, struct nav_store *store);

#endif /* NAV_ASSIST_LINK_H */
