// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A Teseo's configuration: pages of words over RTCM3, parameters over NMEA. */
#include <stdio.h>
#include <unistd.h>

#include "config.h"
#include "lib/device.h"
#include "lib/options.h"
#include "lib/wait.h"
#include "portable/families/teseo/rtcm3_requests.h"
#include "portable/standard/nmea/envelope.h"

#define PAGE_COUNT	64
#define LINE_COUNT	TESEO_LINES_BITS
#define ALL_LINES	(BIT(LINE_COUNT) - 1)
#define NAME_SIZE	sizeof("page4294967295.line4294967295")
#define MAX_PARAMETER	999

static int ask(struct config *config, const char *name, const u8 *request, size_t size)
{
	int error = config_exchange(config, name, request, size);

	if (!error && device_is_refusal(request, size, config->reply.data, config->reply.length))
		return config_report(name, -EREMOTEIO);

	return error;
}

/* Does @name start with @word and a number? Moves it past both. */
static bool take_number(const char **name, const char *word, unsigned long *number)
{
	size_t length = strlen(word);

	if (strncmp(*name, word, length) || !isdigit((unsigned char)(*name)[length]))
		return false;

	*number = strtoul(*name + length, (char **)name, 10);
	return true;
}

/* A whole page has all its lines in @page. */
static bool parse_place(const char *name, struct teseo_page *page)
{
	unsigned long number, line;

	if (!take_number(&name, "page", &number) || number >= PAGE_COUNT)
		return false;

	*page = (struct teseo_page){ .number = number, .lines = ALL_LINES };
	if (take_number(&name, ".line", &line))
		page->lines = line < LINE_COUNT ? BIT(line) : 0;
	return !*name && page->lines;
}

static bool owns_page(const char *name)
{
	struct teseo_page page;

	return parse_place(name, &page);
}

static int print_page(struct config *config, const char *name, struct teseo_page page)
{
	char line_name[NAME_SIZE], value[sizeof("0x12345678")];
	u8 frame[TESEO_MAX_REQUEST];
	unsigned int line;
	u32 word;
	int error;

	page.block = TESEO_BLOCK_RAM + config->block;
	error = config_exchange(config, name, frame,
				gnss_teseo_ask_page(frame, TESEO_MESSAGE, page));
	if (error)
		return error;

	for (line = 0; line < LINE_COUNT; line++) {
		if (!(page.lines & BIT(line)))
			continue;

		snprintf(line_name, sizeof(line_name), "page%u.line%u", page.number, line);
		if (gnss_teseo_read_line(&config->reply, line, &word))
			config_print(config, line_name, NULL, 0);
		else
			config_print(config, line_name, value, sprintf(value, "0x%08x", word));
	}
	return 0;
}

static int get_page(struct config *config, const char *name)
{
	struct teseo_page page;

	parse_place(name, &page);
	return print_page(config, name, page);
}

static int list_pages(struct config *config)
{
	struct teseo_page page = { .lines = ALL_LINES };
	int error = 0;

	for (; page.number < PAGE_COUNT && !error && !stop_requested(); page.number++)
		error = print_page(config, "pages", page);
	return error;
}

/* Up to @room words, joined by commas. Returns their count, or 0. */
static unsigned int parse_words(const char *value, u32 *words, unsigned int room)
{
	char *rest = strdupa(value);
	unsigned int count = 0;
	s64 word;

	while (rest) {
		if (count == room || !parse_integer(strsep(&rest, ","), S32_MIN, U32_MAX, &word))
			return 0;
		words[count++] = word;
	}
	return count;
}

/* Ours come from the process id, so that a late RESP seldom fits the next run. */
static unsigned int next_response_id(void)
{
	static unsigned int count;

	return (getpid() + count++) % TESEO_MAX_RESPONSE_ID + 1;
}

static int set_page(struct config *config, const char *name, const char *value)
{
	u8 frame[TESEO_MAX_REQUEST];
	unsigned int first, count;
	u32 words[LINE_COUNT];
	struct teseo_page page;
	size_t size;

	parse_place(name, &page);
	if (page.lines == ALL_LINES)
		return report_error(EINVAL, "%s: name the first line to set, as in %s.line0",
				    name, name);

	first = __ffs(page.lines);
	count = parse_words(value, words, LINE_COUNT - first);
	if (!count)
		return report_error(EINVAL, "%s: takes up to %u 32-bit numbers, not '%s'",
				    name, LINE_COUNT - first, value);

	page.lines = (BIT(count) - 1) << first;
	page.to_flash = config->save || config->apply;
	size = gnss_teseo_write_page(frame, TESEO_MESSAGE, next_response_id(), page, words);
	return ask(config, name, frame, size);
}

const struct config_store config_teseo_pages = {
	.maker = "st,",
	.saves_itself = true,
	.read_at_boot = true,
	.owns = owns_page,
	.get = get_page,
	.set = set_page,
	.list = list_pages,
};

static bool parse_parameter(const char *name, unsigned long *number)
{
	return take_number(&name, "param", number) && !*name && *number <= MAX_PARAMETER;
}

static bool owns_parameter(const char *name)
{
	unsigned long number;

	return parse_parameter(name, &number);
}

/* Sets the parameter if there is a @value, else reads it. */
static int ask_parameter(struct config *config, const char *name, const char *value)
{
	const int room = GNSS_NMEA_MAX_FRAME - GNSS_NMEA_HEADER - GNSS_NMEA_TRAILER;
	u8 frame[GNSS_NMEA_MAX_FRAME + sizeof("\r\n")];
	char *payload = (char *)frame + GNSS_NMEA_HEADER;
	unsigned long number;
	int length;

	parse_parameter(name, &number);
	if (value)
		length = snprintf(payload, room, "PSTMSETPAR,%u%03lu,%s",
				  TESEO_BLOCK_RAM, number, value);
	else
		length = snprintf(payload, room, "PSTMGETPAR,%u%03lu",
				  TESEO_BLOCK_RAM + config->block, number);
	if (length >= room || strpbrk(payload, "$*"))
		return config_report(name, -EINVAL);

	return ask(config, name, frame, gnss_nmea_seal(frame, length));
}

static int get_parameter(struct config *config, const char *name)
{
	int error = ask_parameter(config, name, NULL);
	struct gnss_fields fields;
	struct gnss_text value;

	if (error)
		return error;

	fields = gnss_fields_of(&config->reply);
	gnss_fields_skip(&fields, 1);
	value = gnss_field_text(&fields);
	config_print(config, name, value.data, fields.end - value.data);
	return 0;
}

const struct config_store config_teseo_parameters = {
	.maker = "quectel,",
	.read_at_boot = true,
	.owns = owns_parameter,
	.get = get_parameter,
	.set = ask_parameter,
};
