// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gnssctl config: the attributes in sysfs, and the receiver's own settings. */
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command.h"
#include "config.h"
#include "lib/device.h"
#include "lib/json.h"
#include "lib/pending.h"
#include "lib/wait.h"
#include "portable/families/catalog.h"

#define NAME_COLUMNS	25
#define MAX_VALUE	256

static const struct config_store *const stores[] = {
	&config_piksi_settings,
	&config_teseo_pages,
	&config_teseo_parameters,
	&config_ublox_keys,
};

static struct config this_run = { .fd = -1 };
static bool list_own;

static const char *meaning(int error)
{
	switch (error) {
	case ENOENT:
		return "this receiver has no such setting; 'gnssctl config' lists them";
	case EINVAL:
		return "not a value that this receiver or its port takes";
	case EREMOTEIO:
		return "the receiver refused";
	case ETIMEDOUT:
		return "no answer from the receiver; check 'baud' and the wire to its input";
	case EBADMSG:
		return "the receiver's answer makes no sense";
	case ENODATA:
		return "not known yet";
	case EOPNOTSUPP:
		return "this receiver cannot, or not in the protocol that it speaks now";
	case ENOSPC:
		return "the line is too slow for that; raise receiver_baud first, or use fewer fixes or systems";
	case EDESTADDRREQ:
		return "set receiver_port first, to the Piksi's port that is wired to us";
	case EACCES:
	case EPERM:
		return "permission denied; changes need root, and some attributes go one way only";
	default:
		return strerror(error);
	}
}

int config_report(const char *name, int error)
{
	if (error == -EINTR)
		return error;

	report_error(-error, "%s: %s", name, meaning(-error));
	if (error == -ETIMEDOUT && this_run.own && this_run.own->silence)
		report("%s", this_run.own->silence);
	return error;
}

void config_print(const struct config *config, const char *name,
		  const void *value, size_t length)
{
	struct output *output = &standard_output;
	struct pending pending;
	struct json json;

	if (config->json) {
		json = json_line(output);
		json_string(&json, "name", name);
		if (value)
			json_text(&json, "value", value, length);
		pending_read(config->directory, &pending);
		if (pending_has(&pending, name))
			json_string(&json, "pending", pending.needs);
		json_line_end(&json);
		return;
	}

	output_printable(output, name, strlen(name));
	output_printf(output, "%*s ", max(NAME_COLUMNS - (int)strlen(name), 0), "");
	output_printable(output, value ?: "-", value ? length : 1);
	output_char(output, '\n');
}

int config_exchange(struct config *config, const char *name, const u8 *request,
		    size_t size)
{
	int length;

	if (config->fd < 0)
		config->fd = device_open(config->device, O_RDWR, NULL);
	if (config->fd < 0)
		return config->fd;

	length = device_command(config->fd, request, size, config->reply_data, 0);
	if (length < 0)
		return config_report(name, length);
	if (!length || gnss_frame_match(GNSS_PROTOCOLS_ALL, config->reply_data, length,
					&config->reply) != GNSS_MATCH_FRAME)
		return config_report(name, -EBADMSG);
	return 0;
}

static int get_attribute(struct config *config, const char *name)
{
	char value[MAX_VALUE];
	int length = attribute_read(config->directory, name, value, sizeof(value));

	if (length < 0)
		return config_report(name, length);

	config_print(config, name, value, length);
	return 0;
}

static int set_attribute(struct config *config, const char *name, const char *value)
{
	int error = attribute_write(config->directory, name, value);

	if (error)
		return config_report(name, error);

	if (!strcmp(name, "save") && !(config->own && config->own->saves_itself))
		config->own_unsaved = false;
	if (!strcmp(name, "restart") && !strcmp(value, "reboot"))
		config->own_staged = false;
	return 0;
}

/* The flash is written only if something that waits is not there yet. */
static int apply_pending(struct config *config)
{
	struct pending pending;
	int error = 0;

	if (!pending_read(config->directory, &pending) && !config->own_staged)
		return 0;

	if (pending.unsaved || config->own_unsaved)
		error = set_attribute(config, "save", "1");
	return error ?: set_attribute(config, "restart", "reboot");
}

static void report_pending(struct config *config)
{
	struct pending pending;

	if (pending_read(config->directory, &pending))
		report("pending: %s; in force after '%s', which --apply does", pending.names,
		       pending_cure(pending.unsaved));
	else if (config->own_staged)
		report("this receiver may heed its own settings only after %s; add --apply",
		       config->own_unsaved ? "a save and a reboot" : "a reboot");
}

static bool is_setting(const char *path, const char *name)
{
	const mode_t read_write = 0600;
	struct stat status;

	if (lstat(path, &status) || !S_ISREG(status.st_mode) || !strcmp(name, "uevent"))
		return false;

	return (status.st_mode & read_write) == read_write ||
	       !strcmp(name, "firmware_version");
}

/* A value that is not known is left out; that is no failure. */
static int list_attributes(struct config *config, const char *pattern)
{
	char path[PATH_MAX + NAME_MAX], value[MAX_VALUE];
	glob_t found;
	int length;

	snprintf(path, sizeof(path), "%s/%s", config->directory, pattern);
	if (glob(path, 0, NULL, &found))
		return report_error(ENODEV, "%s: no attributes", config->directory);

	for (size_t i = 0; i < found.gl_pathc && !stop_requested(); i++) {
		const char *name = found.gl_pathv[i] + strlen(config->directory) + 1;

		if (!is_setting(found.gl_pathv[i], name))
			continue;

		length = attribute_read(config->directory, name, value, sizeof(value));
		config_print(config, name, length < 0 ? NULL : value, length);
	}
	globfree(&found);
	return 0;
}

static bool is_attribute_name(const char *name)
{
	return isalpha((unsigned char)*name) && !strchr(name, '.');
}

static const struct config_store attributes = {
	.owns = is_attribute_name,
	.get = get_attribute,
	.set = set_attribute,
};

/* The receiver's own store, or NULL. */
static const struct config_store *own_store(struct config *config)
{
	char compatible[MAX_VALUE];
	unsigned int i;

	if (attribute_read(config->directory, "compatible", compatible, sizeof(compatible)) < 0)
		return NULL;

	for (i = 0; i < ARRAY_SIZE(stores); i++)
		if (!strncmp(compatible, stores[i]->maker, strlen(stores[i]->maker)))
			return stores[i];
	return NULL;
}

/* One NAME or NAME=VALUE. @unsaved is set by a change that is not in flash. */
static int handle(struct config *config, const struct config_store *own,
		  char *argument, bool *unsaved)
{
	const char *name = strsep(&argument, "=");
	const struct config_store *store = own && own->owns(name) ? own : &attributes;

	if (!store->owns(name))
		return config_report(name, -ENOENT);
	if (!argument)
		return store->get(config, name);

	*unsaved |= !store->saves_itself;
	if (store->read_at_boot) {
		config->own_staged = true;
		config->own_unsaved = !store->saves_itself || !(config->save || config->apply);
	}
	return store->set(config, name, argument);
}

static int list_store(struct config *config, const struct config_store *own)
{
	if (!own || !own->list)
		return report_error(EOPNOTSUPP, "this receiver cannot list settings of its own");
	return own->list(config);
}

static int run(int argc, char **argv)
{
	struct config *config = &this_run;
	const struct config_store *own;
	bool unsaved = !argc;
	int i, error;

	error = device_directory(config->device, config->directory);
	if (error)
		return error;

	own = own_store(config);
	config->own = own;
	for (i = 0; i < argc && !error && !stop_requested(); i++)
		error = handle(config, own, argv[i], &unsaved);

	if (!error && config->save && unsaved && !stop_requested())
		error = set_attribute(config, "save", "1");
	if (!error && config->apply && !stop_requested())
		error = apply_pending(config);

	if (!error && list_own)
		error = list_store(config, own);
	else if (!error && !argc && !config->save && !config->apply)
		error = list_attributes(config, "*") ?: list_attributes(config, "time/*");

	if (!error)
		report_pending(config);

	if (config->fd >= 0)
		close(config->fd);
	return error;
}

static const struct option_spec options[] = {
	OPTION_DEVICE(&this_run.device),
	OPTION_JSON(&this_run.json),
	OPTION_FLAG("own", &list_own, "list the receiver's own settings, pages or keys"),
	OPTION_FLAG("save", &this_run.save, "also write the receiver's flash"),
	OPTION_FLAG("apply", &this_run.apply,
		    "save and reboot, if a setting waits for that"),
	OPTION_CHOICE("block", "ram|default|flash", &this_run.block,
		      "which configuration of a Teseo or u-blox to read"),
	{}
};

COMMAND(config,
	.name = "config",
	.arguments = "[NAME[=VALUE]]...",
	.summary = "show or change settings",
	.description =
	"Without a NAME, lists the settings. Changes are made in order, up to the first\n"
	"that fails. A NAME is an attribute of the device in sysfs, or one of these:\n"
	"\n"
	"  SECTION.NAME   a Piksi's setting\n"
	"  pageP          a configuration page of a Teseo VI or APP2\n"
	"  pageP.lineL    one of its words; a VALUE of A,B also sets the next\n"
	"  paramN         a configuration parameter of a Quectel\n"
	"  CFG-GROUP-ITEM a common key of a u-blox, from generation 9 on\n"
	"  0xKEY          any of its keys; one that ends in ffff reads a group\n"
	"\n"
	"Some receivers heed a change only after a save and a reboot. Until then it is\n"
	"reported as pending.\n",
	.examples =
	"gnssctl config\n"
	"gnssctl config fix_period_ms=200 constellations=gps,galileo --apply\n"
	"gnssctl config role=base survey_in_s=300\n"
	"gnssctl config CFG-NAVSPG-DYNMODEL=4 0x1031ffff\n"
	"gnssctl config pps.polarity=1 --save\n"
	"gnssctl config page21.line4 --block flash\n",
	.options = options,
	.max_arguments = ANY_NUMBER,
	.run = run);
