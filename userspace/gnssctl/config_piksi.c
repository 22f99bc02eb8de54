// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Piksi's settings, named SECTION.NAME. */
#include <stdio.h>

#include "config.h"
#include "lib/report.h"
#include "lib/wait.h"
#include "portable/families/piksi/commands.h"
#include "portable/families/piksi/envelope.h"

#define MAX_FRAME	(GNSS_SBP_HEADER + GNSS_SBP_MAX_PAYLOAD + GNSS_SBP_TRAILER)

static const char *const refusals[] = {
	[1] = "the value is out of range or cannot be parsed",
	[2] = "there is no such setting; 'gnssctl config --own' lists them",
	[3] = "the name cannot be parsed",
	[4] = "the setting is read-only",
	[5] = "changes are disabled for now",
};

static bool owns(const char *name)
{
	return strchr(name, '.');
}

/* Send "SECTION\0NAME\0", and "VALUE\0" if there is one. */
static int ask(struct config *config, enum piksi_message type, const char *name,
	       const char *value)
{
	size_t length = strlen(name) + 1 + (value ? strlen(value) + 1 : 0);
	u8 frame[MAX_FRAME];
	char *payload = (char *)frame + GNSS_SBP_HEADER, *end;

	if (length > GNSS_SBP_MAX_PAYLOAD)
		return report_error(EINVAL, "%s: too long for an SBP message", name);

	end = stpcpy(payload, name);
	*strchr(payload, '.') = '\0';
	if (value)
		stpcpy(end + 1, value);
	return config_exchange(config, name, frame,
			       gnss_sbp_seal(frame, type, PIKSI_HOST_SENDER, length));
}

/* Print the setting that starts @offset bytes into the reply, if it has a value. */
static bool print_reply(struct config *config, size_t offset)
{
	size_t length = config->reply.payload_length - offset;
	char text[GNSS_SBP_MAX_PAYLOAD + sizeof("\0\0")] = { };
	const char *value;

	memcpy(text, config->reply.payload + offset, length);
	text[strlen(text)] = '.';
	value = text + strlen(text) + 1;
	if (value >= text + length)
		return false;

	config_print(config, text, value, strlen(value));
	return true;
}

static int get(struct config *config, const char *name)
{
	int error = ask(config, PIKSI_SETTINGS_READ_REQ, name, NULL);

	if (error || print_reply(config, 0))
		return error;
	return report_error(ENOENT, "%s: %s", name, refusals[2]);
}

static int set(struct config *config, const char *name, const char *value)
{
	int error = ask(config, PIKSI_SETTINGS_WRITE, name, value);
	unsigned int status;

	if (error)
		return error;

	status = config->reply.payload[0];
	if (!status)
		return 0;
	if (status >= ARRAY_SIZE(refusals))
		return config_report(name, -EREMOTEIO);
	return report_error(EREMOTEIO, "%s: the receiver refused: %s", name, refusals[status]);
}

static int list(struct config *config)
{
	u8 frame[MAX_FRAME];
	unsigned int index;
	int error;

	for (index = 0; index <= U16_MAX && !stop_requested(); index++) {
		put_unaligned_le16(index, frame + GNSS_SBP_HEADER);
		error = config_exchange(config, "settings", frame,
					gnss_sbp_seal(frame, PIKSI_SETTINGS_READ_BY_INDEX_REQ,
						      PIKSI_HOST_SENDER, sizeof(u16)));
		if (error || config->reply.type == PIKSI_SETTINGS_READ_BY_INDEX_DONE)
			return error;

		print_reply(config, sizeof(u16));
	}
	return 0;
}

const struct config_store config_piksi_settings = {
	.maker = "swift-nav,",
	.silence = "as shipped, a Piksi's uart0 obeys but passes no reply; see 'gnssctl status'",
	.owns = owns,
	.get = get,
	.set = set,
	.list = list,
};
