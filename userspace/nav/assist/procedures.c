// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <time.h>

#include "lib/wait.h"
#include "nav/assist/procedures.h"
#include "nav/assist/ublox.h"
#include "nav/tally.h"

#define VERIFY_ROUNDS	3
#define BOOT_ATTEMPTS	10
#define BOOT_PAUSE_MS	1000
#define POLL_MS		20

static int send_time(struct assist_link *link, const struct nav_place *place)
{
	struct nav_message message;
	int error;

	if (place && link->format == NAV_PSTM) {
		assist_time_request(&message, link->format, assist_now(link), place);
		error = assist_ask(link, &message, NULL, NULL);
		if (error != -EREMOTEIO && error != -ETIMEDOUT)
			return error;
		report("%s: the receiver did not take the position, as it does only after a cold start",
		       link->source.name);
	}
	assist_time_request(&message, link->format, assist_now(link), NULL);
	error = assist_ask(link, &message, "the time", NULL);
	if (error || !place || link->format != NAV_RTCM3)
		return error;

	/* The position is a help, and no reason to withhold the rest. */
	assist_position_request(&message, place);
	error = assist_ask(link, &message, "the position", NULL);
	return error == -EREMOTEIO ? 0 : error;
}

static int send_records(struct assist_link *link, const struct nav_record *const *records,
			unsigned int count)
{
	struct nav_message message;
	int error = 0;

	if (link->format == NAV_UBX)
		return assist_ublox_upload(link, records, count, false, NULL);

	for (unsigned int i = 0; i < count && !error; i++) {
		if (!link->dry_run)
			progress_show("sending", i, count);
		nav_encode(link->format, records[i], &message);
		error = assist_send(link, &message);
	}
	progress_clear();
	return error;
}

int assist_upload(struct assist_link *link, const struct assist_plan *plan,
		  const struct nav_place *place)
{
	if (link->format == NAV_UBX)
		return assist_ublox_upload(link, plan->records, plan->count, true, place);

	return send_time(link, place) ?: send_records(link, plan->records, plan->count);
}

/* Equal as the protocol spells them, but for what a receiver need not keep. */
static bool same_on_wire(enum nav_format format, const struct nav_record *a,
			 const struct nav_record *b)
{
	struct nav_message messages[2];
	struct nav_record merged = *a;

	for (int i = NAV_AF0; i < NAV_MODEL_PARAMS; i++)
		if (nav_has(a, i) && (i < NAV_CHANNEL || i >= NAV_LAMBDA) && i != NAV_TGD2)
			merged.v[i] = b->v[i];
	return nav_encode(format, a, &messages[0]) && nav_encode(format, &merged, &messages[1]) &&
	       !memcmp(messages[0].data, messages[1].data, messages[0].length);
}

static bool is_held(const struct assist_link *link, const struct nav_store *store,
		    const struct nav_record *sent)
{
	const struct nav_record *held = nav_store_get(store, sent->kind, sent->system, sent->prn);

	if (!held || nav_uint(held, NAV_PREDICTED))
		return false;
	/* It may have had another, as good, from the sky. */
	if (fabs(held->v[NAV_TOE] - sent->v[NAV_TOE]) > 1)
		return nav_is_current(held, store->instant);
	return same_on_wire(link->format, sent, held);
}

/* Keep in @records only those that the receiver lacks. */
static int find_missing(struct assist_link *link, const struct nav_record **records,
			unsigned int *count)
{
	struct nav_store *store = nav_store_create(assist_now(link));
	int error = assist_read_store(link, store);
	unsigned int missing = 0;

	for (unsigned int i = 0; i < *count; i++)
		if (!is_held(link, store, records[i]))
			records[missing++] = records[i];
	*count = missing;
	free(store);
	return error;
}

int assist_verify(struct assist_link *link, const struct assist_plan *plan)
{
	struct assist_plan missing = *plan;
	struct nav_tally tally = {};
	int error = find_missing(link, missing.records, &missing.count);

	for (int round = 1; !error && missing.count && round < VERIFY_ROUNDS; round++) {
		report("sending again the %u records that the receiver lacks", missing.count);
		error = send_records(link, missing.records, missing.count) ?:
			find_missing(link, missing.records, &missing.count);
	}
	if (error || !missing.count)
		return error;

	for (unsigned int i = 0; i < missing.count; i++)
		nav_tally_add(&tally, missing.records[i], "the receiver does not list it");
	nav_tally_report(&tally);
	return report_error(EREMOTEIO, "%s: %u of %u records could not be verified",
			    link->source.name, missing.count, plan->count);
}

static int write_store(const struct assist_link *link, const struct nav_store *store,
		       struct output *output)
{
	unsigned int of_kind[NAV_KINDS] = {};
	struct nav_tally left_out = {};
	const struct nav_record *rec;
	struct nav_message message;

	nav_store_for_each(rec, store) {
		if (nav_encode(link->format, rec, &message)) {
			output_bytes(output, message.data, message.length);
			of_kind[rec->kind]++;
		} else if (nav_is_orbit(rec)) {
			nav_tally_add(&left_out, rec, message.refusal.s);
		}
	}
	nav_tally_report(&left_out);
	if (!of_kind[NAV_EPHEMERIS] && !of_kind[NAV_ALMANAC])
		return report_error(ENODATA, "%s: the receiver lists nothing to save",
				    link->source.name);
	report("saving %s", assist_summary(of_kind).s);
	return 0;
}

int assist_save(struct assist_link *link, const char *path)
{
	struct output *output = output_open(path);
	struct nav_store *store;
	int error;

	if (!output)
		return -EIO;
	store = nav_store_create(assist_now(link));
	error = assist_read_store(link, store) ?: write_store(link, store, output);
	free(store);

	if (output == &standard_output)
		return error;
	if (!error)
		return output_commit(output);
	output_discard(output);
	return error;
}

static int order(struct assist_link *link, const char *sentence, struct nav_text *reply)
{
	struct nav_message message;

	assist_sentence(&message, sentence);
	return assist_ask(link, &message, nav_text("$%s", sentence).s, reply);
}

static int reset_receiver(struct assist_link *link)
{
	struct nav_message message;
	int error;

	assist_sentence(&message, "PSTMSRR");
	error = assist_send(link, &message);
	if (error || link->dry_run)
		return error;

	assist_sentence(&message, "PSTMGETSWVER,6");
	for (int i = 1; i < BOOT_ATTEMPTS; i++) {
		error = assist_pause(link, BOOT_PAUSE_MS) ?:
			assist_ask(link, &message, NULL, NULL);
		if (error != -ETIMEDOUT)
			return error == -EREMOTEIO ? 0 : error;
	}
	return report_error(ETIMEDOUT, "%s: the receiver is silent after its reboot",
			    link->source.name);
}

static int show_training(struct assist_link *link)
{
	static const char prefix[] = "PSTMAGPSSTATUS,";
	struct nav_text reply = {};
	int error = order(link, "PSTMGETAGPSSTATUS", &reply);

	if (error || link->dry_run)
		return error;
	if (strncmp(reply.s, prefix, strlen(prefix)))
		return report_error(EPROTO, "%s: the receiver has no self-trained assistance",
				    link->source.name);
	output_string(&standard_output, strcmp(reply.s + strlen(prefix), "0") ?
					"predictions are being computed\n" :
					"predictions are complete\n");
	return 0;
}

int assist_train(struct assist_link *link, enum assist_training action)
{
	if (link->format != NAV_PSTM)
		return report_error(EOPNOTSUPP, "self-trained assistance has commands in NMEA only");

	switch (action) {
	case ASSIST_ENABLE:
		return order(link, "PSTMCFGAGPS,1", NULL) ?: order(link, "PSTMSAVEPAR", NULL) ?:
		       reset_receiver(link) ?: order(link, "PSTMSTAGPSONOFF,1", NULL);
	case ASSIST_DISABLE:
		return order(link, "PSTMCFGAGPS,0", NULL) ?: order(link, "PSTMSAVEPAR", NULL) ?:
		       reset_receiver(link);
	case ASSIST_START:
		return order(link, "PSTMSTAGPSONOFF,1", NULL);
	case ASSIST_STOP:
		return order(link, "PSTMSTAGPSONOFF,0", NULL);
	case ASSIST_CLEAR:
		return order(link, "PSTMSTAGPSINVALIDATE,1", NULL);
	default:
		return show_training(link);
	}
}

static s64 raw_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	return now.tv_sec * (s64)NSEC_PER_SEC + now.tv_nsec;
}

/* Until the fix is lost or, if @back, until it has also come back. */
static int await_fix(struct assist_link *link, bool back, s64 start_ns, int timeout_ms)
{
	int error = 0;

	while (!error && !(back ? link->fix_ns : link->lost_fix)) {
		if (raw_ns() - start_ns > (s64)timeout_ms * NSEC_PER_MSEC)
			return report_error(ETIMEDOUT, "%s: %s within %g s", link->source.name,
					    back ? "no fix" : "the receiver did not restart",
					    timeout_ms / 1e3);
		error = assist_pause(link, POLL_MS);
	}
	return error;
}

int assist_time_first_fix(struct assist_link *link, enum assist_start start,
			  const struct assist_plan *plan, const struct nav_place *place,
			  int timeout_ms, double *seconds)
{
	struct nav_message message;
	s64 start_ns;
	int error;

	/* What has piled up is from before the restart. */
	error = assist_pause(link, POLL_MS);
	link->lost_fix = false;
	link->fix_ns = 0;
	if (link->format == NAV_UBX)
		assist_ublox_restart_request(&message, start);
	else
		assist_restart_request(&message, link->format, start);
	start_ns = raw_ns();
	error = error ?: assist_send(link, &message) ?:
		await_fix(link, false, start_ns, timeout_ms);

	/* A warm start keeps all but the ephemerides, which come first in the plan. */
	if (!error && plan)
		error = start == ASSIST_COLD ? assist_upload(link, plan, place) :
			send_records(link, plan->records, plan->of_kind[NAV_EPHEMERIS]);
	error = error ?: await_fix(link, true, start_ns, timeout_ms);
	*seconds = (link->fix_ns - start_ns) * 1e-9;
	return error;
}
