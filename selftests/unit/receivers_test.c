// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The bytes that each family sends, and what it makes of replies, against the
 * documents' tables and examples and libsbp's test vectors.
 */
#include "kselftest_harness.h"

#include "gnssctl/config.h"
#include "lib/capture.h"
#include "lib/feed.h"
#include "portable/families/catalog.h"
#include "portable/families/piksi/commands.h"
#include "portable/families/piksi/envelope.h"
#include "portable/families/teseo/rtcm3_requests.h"
#include "portable/standard/nmea/envelope.h"
#include "portable/standard/rtcm3/envelope.h"

#define MAX_FRAMES	16
#define SYSTEM(name)	BIT(GNSS_EPOCH_SYSTEM_##name)
#define PIKSI_SENDER	0x1234

struct bytes {
	u8 data[GNSS_NMEA_MAX_FRAME];
	size_t size;
};

/* A link that keeps what is sent, and plays the frames that it was given. */
static struct {
	struct gnss_link link;
	struct bytes sent[MAX_FRAMES], script[MAX_FRAMES];
	unsigned int sent_count, checked, script_count, played;
} wire;

static struct gnss_frame frame_of(const struct bytes *bytes)
{
	struct gnss_frame frame = { };

	if (bytes->size && gnss_frame_match(GNSS_PROTOCOLS_ALL, bytes->data, bytes->size,
					    &frame) != GNSS_MATCH_FRAME)
		abort();
	return frame;
}

static int exchange(struct gnss_link *link, size_t size, gnss_judge_t judge)
{
	struct bytes *sent = &wire.sent[wire.sent_count];
	struct gnss_frame request;
	enum gnss_verdict verdict;

	memcpy(sent->data, link->request, size);
	sent->size = size;
	wire.sent_count += size > 0;
	request = frame_of(sent);

	while (judge && wire.played < wire.script_count) {
		link->reply = frame_of(&wire.script[wire.played++]);
		verdict = judge(&request, &link->reply);
		if (verdict != GNSS_UNRELATED)
			return verdict == GNSS_ACCEPTED ? 0 : -EREMOTEIO;
	}
	return judge ? -ETIMEDOUT : 0;
}

static struct gnss_link *new_link(void)
{
	memset(&wire, 0, sizeof(wire));
	wire.link.exchange = exchange;
	wire.link.port = GNSS_PORT_UNKNOWN;
	return &wire.link;
}

static void play(struct bytes bytes)
{
	wire.script[wire.script_count++] = bytes;
}

/* Is this the next frame that was sent? */
static bool sent(struct bytes bytes)
{
	struct bytes *next = &wire.sent[wire.checked++];

	return next->size == bytes.size && !memcmp(next->data, bytes.data, bytes.size);
}

static bool sent_no_more(void)
{
	return wire.checked == wire.sent_count;
}

static struct bytes hex(const char *digits)
{
	struct bytes bytes = { };

	for (; isxdigit(*digits); digits += 2)
		bytes.data[bytes.size++] = hex_to_bin(digits[0]) << 4 | hex_to_bin(digits[1]);
	return bytes;
}

/* A whole sentence as it is printed, or one that needs its envelope. */
static struct bytes nmea(const char *text)
{
	struct bytes bytes = { };

	if (*text == '$')
		bytes.size = sprintf((char *)bytes.data, "%s\r\n", text);
	else
		bytes.size =
			gnss_nmea_seal(bytes.data, sprintf((char *)bytes.data + 1, "%s", text));
	return bytes;
}

/* A row of one of ST's tables. */
struct field {
	unsigned int position, width;
	u32 value;
};

static struct bytes pack(const struct field *field)
{
	struct packet packet = { };
	struct bytes bytes;

	for (; field->width; field++) {
		if (field->position != packet.bits)
			abort();
		packet_put(&packet, field->width, field->value);
	}
	bytes.size = packet_frame(&packet, bytes.data);
	return bytes;
}

#define ST(subtype, ...) \
	pack((struct field[]){ { 0, 12, 4050 }, { 12, 8, subtype }, ##__VA_ARGS__, { } })
#define RESP(id, response)	ST(19, { 20, 10, id }, { 30, 16, response })
#define STATUS(running)		ST(22, { 20, 8, 3 }, { 28, 32, 2 | (running) })
#define ASK_VERSION(id)		ST(18, { 20, 10, id }, { 30, 8, 11 })

static struct bytes sbp_of(u16 type, u16 sender, const char *payload, size_t length)
{
	struct bytes bytes;

	memcpy(bytes.data + GNSS_SBP_HEADER, payload, length);
	bytes.size = gnss_sbp_seal(bytes.data, type, sender, length);
	return bytes;
}

/* The payload ends with the literal's own zero. */
#define TO_PIKSI(type, text)	sbp_of(type, 0x42, text, sizeof(text))
#define FROM_PIKSI(type, text)	sbp_of(type, PIKSI_SENDER, text, sizeof(text))

static enum gnss_verdict verdict_on(struct bytes request, struct bytes reply)
{
	struct gnss_frame asked = frame_of(&request), frame = frame_of(&reply);

	return gnss_dialect_of(asked.protocol)->judge(&asked, &frame);
}

static int has_reply(struct bytes request)
{
	struct gnss_frame asked = frame_of(&request);

	return gnss_dialect_of(asked.protocol)->has_reply(&asked);
}

static enum gnss_sign sign_of(struct bytes bytes)
{
	struct gnss_frame frame = frame_of(&bytes);

	return gnss_dialect_of(frame.protocol)->observe(&wire.link, &frame);
}

TEST(quectel_commands)
{
	static const struct {
		enum gnss_setting setting;
		u32 value;
		const char *command, *reply;	/* without a reply, the echo */
	} cases[] = {
		{ GNSS_FIX_PERIOD, 100, "PSTMSETPAR,1303,0.100", "PSTMSETPAROK,1303" },
		{ GNSS_FIX_PERIOD, 2050, "PSTMSETPAR,1303,2.050", "PSTMSETPAROK,1303" },
		{ GNSS_RECEIVER_BAUD, 9600, "PSTMSETPAR,1102,5", "PSTMSETPAROK,1102" },
		{ GNSS_RECEIVER_BAUD, 115200, "PSTMSETPAR,1102,A", "PSTMSETPAROK,1102" },
		{ GNSS_RECEIVER_BAUD, 921600, "PSTMSETPAR,1102,D", "PSTMSETPAROK,1102" },
		{ GNSS_CONSTELLATIONS, SYSTEM(GPS) | SYSTEM(GALILEO) | SYSTEM(BEIDOU),
		  "PSTMSETCONSTMASK,137", NULL },
		{ GNSS_PULSE_ENABLE, 0, "PSTMPPS,2,1,0", NULL },
		{ GNSS_PULSE_WIDTH, 5000, "PSTMPPS,2,5,0.005000", NULL },
		{ GNSS_PULSE_LEAST_FIX, GNSS_EPOCH_MODE_3D, "PSTMPPS,2,8,3", NULL },
		{ GNSS_RESTART, GNSS_RESTART_HOT, "PSTMHOT", NULL },
		{ GNSS_RESTART, GNSS_RESTART_WARM, "PSTMWARM", NULL },
		{ GNSS_RESTART, GNSS_RESTART_COLD, "PSTMCOLD,15", NULL },
		{ GNSS_RESTART, GNSS_RESTART_REBOOT, "PSTMSRR", NULL },
		{ GNSS_SUSPEND, 1, "PSTMGPSSUSPEND", "PSTMGPSSUSPENDED" },
		{ GNSS_SUSPEND, 0, "PSTMGPSRESTART", NULL },
		{ GNSS_SAVE, 1, "PSTMSAVEPAR", "PSTMSAVEPAROK" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct gnss_link *link = new_link();

		play(nmea("GPGGA,,,,,,0,00,,,M,,M,,"));
		play(nmea(cases[i].reply ?: cases[i].command));
		EXPECT_EQ(0, gnss_teseo3_nmea.set(link, cases[i].setting, cases[i].value));
		EXPECT_TRUE(sent(nmea(cases[i].command)) && sent_no_more())
			TH_LOG("%s", cases[i].command);
	}
}

TEST(quectel_assistance_follows_the_note)
{
	struct gnss_link *link = new_link();

	play(nmea("PSTMCFGAGPSOK"));
	play(nmea("$PSTMPOLSTARTED*08"));
	EXPECT_EQ(0, gnss_teseo3_nmea.set(link, GNSS_ASSISTED, 1));
	EXPECT_TRUE(sent(nmea("PSTMCFGAGPS,1")) && sent(nmea("PSTMSTAGPSONOFF,1")));

	/* Without a predictor, to stop is done and to start has to wait. */
	for (int on = 0; on <= 1; on++) {
		play(nmea("PSTMCFGAGPSOK"));
		play(nmea("$PSTMPOLONOFFERROR*5f"));
		EXPECT_EQ(on ? -EINPROGRESS : 0, gnss_teseo3_nmea.set(link, GNSS_ASSISTED, on));
		wire.checked += 2;
	}

	play(nmea("PSTMCFGAGPSERROR"));
	EXPECT_EQ(-EREMOTEIO, gnss_teseo3_nmea.set(link, GNSS_ASSISTED, 0));
	EXPECT_TRUE(sent(nmea("PSTMCFGAGPS,0")) && sent_no_more());
}

TEST(nmea_replies)
{
	static const struct {
		const char *request, *frame;
		enum gnss_verdict verdict;
	} cases[] = {
		{ "PSTMSTAGPSONOFF,0", "$PSTMPOLSUSPENDED*02", GNSS_ACCEPTED },
		{ "PSTMSTAGPSONOFF,1", "$PSTMPOLONOFFERROR*5f", GNSS_REFUSED },
		{ "PSTMSTAGPSINVALIDATE,1", "$PSTMSTAGPSINVALIDATEOK,1*00", GNSS_ACCEPTED },
		{ "PSTMSTAGPSINVALIDATE,1", "$PSTMSTAGPSINVALIDATEERROR*41", GNSS_REFUSED },
		{ "PSTMINITTIME,23,02,2018,09,44,12", "PSTMINITTIMEOK", GNSS_ACCEPTED },
		{ "PSTMGETAGPSSTATUS", "PSTMAGPSSTATUS,0", GNSS_ACCEPTED },
		{ "PSTMPPS,2,1,1", "PSTMPPSERROR", GNSS_REFUSED },
		{ "PSTMPPS,2,1,1", "PSTMPPS,2,1,0", GNSS_UNRELATED },
		{ "PSTMPPS,2,1,1", "PSTMPPSDATA,1,1", GNSS_UNRELATED },
		{ "PSTMSETPAR,1303,1", "PSTMSETPAROK,1102", GNSS_UNRELATED },
		{ "PSTMSETPAR,1303,1", "PSTMSETPAR,1303,1", GNSS_UNRELATED },
		{ "PSTMGETPAR,1303", "PSTMSETPAR,1102,A", GNSS_UNRELATED },
		{ "PSTMGETPAR,1303", "PSTMSETPARERROR", GNSS_UNRELATED },
		{ "PSTMDUMPEPHEMS", "PSTMEPHEM,1,64,00", GNSS_UNRELATED },
		{ "PSTMDUMPEPHEMS", "PSTMDUMPEPHEMS", GNSS_ACCEPTED },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_EQ(cases[i].verdict,
			  verdict_on(nmea(cases[i].request), nmea(cases[i].frame)))
			TH_LOG("%s", cases[i].frame);

	EXPECT_EQ(0, has_reply(nmea("PSTMSRR")));
	EXPECT_EQ(-EOPNOTSUPP, has_reply(nmea("PMTK220,100")));
}

TEST(quectel_values)
{
	struct gnss_link *link = new_link();
	struct gnss_text text;
	u32 value;

	play(nmea("PSTMSETPAR,1303,2.000000e-01"));
	ASSERT_EQ(0, gnss_teseo3_nmea.get(link, GNSS_FIX_PERIOD, &value));
	EXPECT_EQ(200, value);
	play(nmea("PSTMSETPAR,1303,fast"));
	EXPECT_EQ(-EBADMSG, gnss_teseo3_nmea.get(link, GNSS_FIX_PERIOD, &value));

	play(nmea("$PSTMVER,BINIMG_STA8041_4.6.8.5.9_ARM*0D"));
	ASSERT_EQ(0, gnss_teseo3_nmea.get_version(link, &text));
	EXPECT_TRUE(gnss_text_equals(text, "BINIMG_STA8041_4.6.8.5.9_ARM"));

	link = new_link();
	play(nmea("PSTMSETPAR,1201,0x00180056"));
	play(nmea("PSTMSETPAROK,1201"));
	EXPECT_EQ(0, gnss_teseo3_nmea.set(link, GNSS_SATELLITE_INTERVAL, GNSS_NEVER));
	EXPECT_TRUE(sent(nmea("PSTMGETPAR,1201")) && sent(nmea("PSTMSETPAR,1201,100056")));

	EXPECT_EQ(-EINVAL, gnss_teseo3_nmea.set(link, GNSS_SATELLITE_INTERVAL, 5000));
	EXPECT_EQ(-EINVAL, gnss_teseo3_nmea.set(link, GNSS_RECEIVER_BAUD, 4800));
	EXPECT_TRUE(sent_no_more());
}

/* The document's example. */
TEST(teseo6_constellations_over_nmea)
{
	struct gnss_link *link = new_link();
	u32 systems;

	play(nmea("PSTMTG,2122,228200.9,0,30470117,1,-47402.1,a000,3,0,0,2122,228200.9,1,118,0.000,27262976,18"));
	play(nmea("PSTMSETCONSTMASKOK,157"));
	systems = SYSTEM(GPS) | SYSTEM(QZSS) | SYSTEM(GALILEO) | SYSTEM(BEIDOU) | SYSTEM(SBAS);
	EXPECT_EQ(0, gnss_teseo6_nmea.set(link, GNSS_CONSTELLATIONS, systems));
	EXPECT_TRUE(sent(nmea("PSTMSETCONSTMASK,157,27262976,141")) && sent_no_more());
}

TEST(another_mask_is_a_refusal)
{
	struct gnss_link *link = new_link();

	play(nmea("PSTMSETCONSTMASKOK,3"));
	EXPECT_EQ(-EREMOTEIO, gnss_teseo3_nmea.set(link, GNSS_CONSTELLATIONS,
						   SYSTEM(GPS) | SYSTEM(GLONASS) | SYSTEM(BEIDOU)));
	sign_of(nmea("PSTMSETCONSTMASKOK,3"));
	EXPECT_EQ(SYSTEM(GPS) | SYSTEM(GLONASS), link->systems);
}

static u32 staged_by(struct bytes request, u32 *baud)
{
	struct gnss_frame frame = frame_of(&request);

	return gnss_dialect_of(frame.protocol)->stages(&frame, baud);
}

TEST(what_a_users_frame_stages)
{
	u32 baud = 0;

	EXPECT_EQ(BIT(GNSS_SAVE), staged_by(nmea("PSTMSAVEPAR"), &baud));
	EXPECT_EQ(BIT(GNSS_FIX_PERIOD), staged_by(nmea("PSTMSETPAR,1303,0.5"), &baud));
	EXPECT_EQ(0, staged_by(nmea("PSTMSETPAR,1102,4"), &baud));
	EXPECT_EQ(0, staged_by(nmea("PSTMSETPAR"), &baud));
	EXPECT_EQ(0, staged_by(nmea("PSTMGETPAR,1303"), &baud));
	EXPECT_EQ(BIT(GNSS_RECEIVER_BAUD), staged_by(nmea("PSTMSETPAR,1102,0xA"), &baud));
	EXPECT_EQ(115200, baud);

	EXPECT_EQ(BIT(GNSS_SAVE), staged_by(sbp_of(0xa1, 0x42, "", 0), &baud));
	EXPECT_EQ(0, staged_by(sbp_of(0xa1, 0x43, "", 0), &baud));
	EXPECT_EQ(BIT(GNSS_CONSTELLATIONS),
		  staged_by(TO_PIKSI(0xa0, "acquisition\0sbas_acquisition_enabled\0False"), &baud));
	EXPECT_EQ(0, staged_by(TO_PIKSI(0xa0, "acquisition\0sbas_acquisition_enabled\0True"),
			       &baud));
}

/* The second RF test frame, which the document prints in full. */
TEST(teseo_example_frame)
{
	struct bytes expected = hex("D3000C3E714020000000A000000190528A6D");
	u8 frame[TESEO_MAX_REQUEST];
	struct teseo_request message = gnss_teseo_request(frame, 999, 20);

	gnss_teseo_put(&message, 8, 2);
	gnss_teseo_put(&message, 32, 10);
	gnss_teseo_put(&message, 32, 25);
	ASSERT_EQ(expected.size, gnss_teseo_seal(&message));
	EXPECT_EQ(0, memcmp(frame, expected.data, expected.size));
}

TEST(teseo_pulse)
{
	struct gnss_link *link = new_link();
	u32 value;

	play(RESP(1, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_PULSE_ENABLE, 1));
	EXPECT_TRUE(sent(ST(10, { 20, 10, 1 }, { 30, 5, 1 }, { 35, 1, 1 })));

	/* A late answer to the first command says nothing about the second. */
	play(RESP(1, 0));
	play(RESP(2, 1));
	EXPECT_EQ(-EREMOTEIO, gnss_teseo_rtcm3.set(link, GNSS_PULSE_WIDTH, 999999));
	EXPECT_TRUE(sent(ST(10, { 20, 10, 2 }, { 30, 5, 5 }, { 35, 30, 999999000 })));

	/* Response id 0 would ask for no response. */
	teseo_link(link)->response_id = 1023;
	play(RESP(1, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_PULSE_LEAST_FIX, GNSS_EPOCH_MODE_2D));
	EXPECT_TRUE(sent(ST(10, { 20, 10, 1 }, { 30, 5, 8 }, { 35, 2, 2 })));

	play(ST(10, { 20, 10, 0 }, { 30, 5, 12 }, { 35, 2, 3 }));
	play(ST(10, { 20, 10, 0 }, { 30, 5, 7 }, { 35, 2, 0 }, { 37, 4, 1 }, { 41, 32, 77 },
		{ 73, 30, 250000000 }, { 103, 1, 1 }));
	ASSERT_EQ(0, gnss_teseo_rtcm3.get(link, GNSS_PULSE_WIDTH, &value));
	EXPECT_EQ(250000, value);
	EXPECT_TRUE(sent(ST(18, { 20, 10, 0 }, { 30, 8, 15 }, { 38, 5, 7 })));

	play(ST(10, { 20, 10, 0 }, { 30, 5, 7 }));
	EXPECT_EQ(-EBADMSG, gnss_teseo_rtcm3.get(link, GNSS_PULSE_WIDTH, &value));
}

static struct bytes page_21(unsigned int block, u32 line_4)
{
	return ST(2, { 20, 10, 0 }, { 30, 2, block }, { 32, 8, 21 }, { 40, 1, 0 }, { 41, 1, 0 },
		  { 42, 16, 0x32 }, { 58, 32, ~0U }, { 90, 32, line_4 }, { 122, 32, ~0U });
}

static bool sent_line_4(unsigned int id, bool to_flash, u32 word)
{
	return sent(ST(18, { 20, 10, 0 }, { 30, 8, 10 }, { 38, 8, 21 }, { 46, 16, 0x10 },
		       { 62, 2, 1 })) &&
	       sent(ST(2, { 20, 10, id }, { 30, 2, 0 }, { 32, 8, 21 }, { 40, 1, 0 },
		       { 41, 1, to_flash }, { 42, 16, 0x10 }, { 58, 32, word }));
}

TEST(teseo_constellations_keep_their_signals)
{
	const u32 gps = BIT(0) | BIT(11), galileo = BIT(3) | BIT(12), glonass = BIT(1);
	struct gnss_link *link = new_link();

	play(page_21(3, glonass));
	play(page_21(1, gps | galileo));
	play(RESP(1, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_CONSTELLATIONS,
					  SYSTEM(GPS) | SYSTEM(GLONASS)));
	EXPECT_TRUE(sent_line_4(1, false, gps | glonass));

	play(page_21(1, gps | glonass));
	play(RESP(2, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_CONSTELLATIONS, SYSTEM(GALILEO)));
	EXPECT_TRUE(sent_line_4(2, false, galileo));

	play(page_21(1, galileo));
	play(RESP(3, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_SAVE, 1));
	EXPECT_TRUE(sent_line_4(3, true, galileo));
}

TEST(teseo_engine)
{
	struct gnss_link *link = new_link();

	play(STATUS(1));
	EXPECT_EQ(-ETIMEDOUT, gnss_teseo_rtcm3.set(link, GNSS_SUSPEND, 1));
	play(STATUS(0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_SUSPEND, 1));
	EXPECT_TRUE(sent(ST(15)) && sent(ST(15)));

	play(RESP(1, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_RESTART, GNSS_RESTART_WARM));
	EXPECT_TRUE(sent(ST(16, { 20, 32, 2 })) && sent(ASK_VERSION(1)));
	EXPECT_EQ(-ETIMEDOUT, gnss_teseo_rtcm3.set(link, GNSS_RESTART, GNSS_RESTART_COLD));
	EXPECT_TRUE(sent(ST(16, { 20, 32, 0xf })) && sent(ASK_VERSION(2)));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_RESTART, GNSS_RESTART_REBOOT));
	EXPECT_TRUE(sent(ST(16, { 20, 32, 0x80000000 })) && sent_no_more());
}

TEST(teseo_intervals)
{
	static const u16 msm7[] = { 1077, 1087, 1097, 1117, 1127, 1137 };
	struct gnss_link *link = new_link();
	unsigned int i;

	play(RESP(1, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_SATELLITE_INTERVAL, 3276700));
	EXPECT_TRUE(sent(ST(23, { 20, 12, 4050 }, { 32, 8, 28 }, { 40, 16, 32767 })));
	EXPECT_TRUE(sent(ASK_VERSION(1)));

	play(RESP(2, 0));
	EXPECT_EQ(0, gnss_teseo_rtcm3.set(link, GNSS_OBSERVATION_INTERVAL, GNSS_NEVER));
	for (i = 0; i < ARRAY_SIZE(msm7); i++)
		EXPECT_TRUE(sent(ST(23, { 20, 12, msm7[i] }, { 32, 8, 0 }, { 40, 16, 0xffff })));
	EXPECT_TRUE(sent(ASK_VERSION(2)));

	EXPECT_EQ(-EINVAL, gnss_teseo_rtcm3.set(link, GNSS_OBSERVATION_INTERVAL, 1000));
	EXPECT_EQ(-EINVAL, gnss_teseo_rtcm3.set(link, GNSS_POSITION_INTERVAL, 150));
	EXPECT_EQ(-EINVAL, gnss_teseo_rtcm3.set(link, GNSS_POSITION_INTERVAL, 3276800));
	EXPECT_TRUE(sent_no_more());
}

TEST(teseo_version_and_old_number)
{
	struct gnss_link *link = new_link();
	struct gnss_text text;

	play(ST(25, { 20, 8, 2 }, { 28, 8, 'v' }, { 36, 8, '6' }));
	ASSERT_EQ(0, gnss_teseo_rtcm3.get_version(link, &text));
	EXPECT_TRUE(gnss_text_equals(text, "v6") && sent(ASK_VERSION(0)));

	sign_of(pack((struct field[]){ { 0, 12, 999 }, { 12, 8, 1 }, { } }));
	play(ST(25, { 20, 8, 200 }, { 28, 8, 'v' }));
	EXPECT_EQ(-EBADMSG, gnss_teseo_rtcm3.get_version(link, &text));
	EXPECT_EQ(999, frame_of(&wire.sent[1]).type);
}

TEST(signs_of_a_start)
{
	new_link();
	EXPECT_EQ(GNSS_HAS_STARTED, sign_of(nmea("$PSTMVER,GNSSLIB_9749c549631df_ARM*09")));
	EXPECT_EQ(GNSS_NO_SIGN, sign_of(nmea("$PSTMVER,SWCFG_86065331*62")));
	EXPECT_EQ(GNSS_HAS_STARTED, sign_of(STATUS(1)));
	EXPECT_EQ(GNSS_NO_SIGN, sign_of(STATUS(0)));
	EXPECT_EQ(GNSS_MAY_HAVE_STARTED, sign_of(ST(2, { 20, 10, 0 }, { 30, 2, 1 }, { 32, 8, 0 })));
	EXPECT_EQ(GNSS_NO_SIGN, sign_of(page_21(1, 1)));
	EXPECT_EQ(GNSS_NO_SIGN, sign_of(sbp_of(0xff00, 0, "\0\0\0", 4)));
}

/* Both strings are the specification's own examples. */
TEST(piksi_settings)
{
	struct gnss_link *link = new_link();
	struct gnss_text text;
	u32 value;

	play(FROM_PIKSI(0xaf, "\1pps\0width\0001"));
	play(sbp_of(0xaf, 0, "\1solution\0soln_freq\0005", 22));
	play(FROM_PIKSI(0xaf, "\0solution\0soln_freq\00010"));
	EXPECT_EQ(0, gnss_piksi_sbp.set(link, GNSS_FIX_PERIOD, 100));
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, "solution\0soln_freq\00010")));

	play(FROM_PIKSI(0xa5, "system_info\0firmware_version\0v2.4.15"));
	ASSERT_EQ(0, gnss_piksi_sbp.get_version(link, &text));
	EXPECT_TRUE(gnss_text_equals(text, "v2.4.15"));
	EXPECT_TRUE(sent(TO_PIKSI(0xa4, "system_info\0firmware_version")));

	EXPECT_EQ(-EINVAL, gnss_piksi_sbp.set(link, GNSS_FIX_PERIOD, 300));
	EXPECT_EQ(-EINVAL, gnss_piksi_sbp.set(link, GNSS_RESTART, GNSS_RESTART_HOT));
	EXPECT_EQ(-EINVAL, gnss_piksi_sbp.set(link, GNSS_CONSTELLATIONS, SYSTEM(GALILEO)));
	EXPECT_EQ(-EDESTADDRREQ, gnss_piksi_sbp.set(link, GNSS_RECEIVER_BAUD, 9600));
	EXPECT_TRUE(sent_no_more());

	link->port = 1;
	EXPECT_EQ(-ETIMEDOUT, gnss_piksi_sbp.set(link, GNSS_RECEIVER_BAUD, 230400));
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, "uart1\0baudrate\000230400")));

	play(FROM_PIKSI(0xa5, "solution\0soln_freq\0000"));
	EXPECT_EQ(-EBADMSG, gnss_piksi_sbp.get(link, GNSS_FIX_PERIOD, &value));
	play(FROM_PIKSI(0xa5, "pps\0width"));
	EXPECT_EQ(-EREMOTEIO, gnss_piksi_sbp.get(link, GNSS_PULSE_WIDTH, &value));
}

/* 35.68 N, 139.77 E and 80 m, by RTKLIB's pos2ecef(). */
TEST(piksi_fixed_position)
{
	static const s64 place[] = { -39599444562, 33499682195, 36994553042 };
	static const double wanted[] = { 35.68, 139.77, 80 }, slack[] = { 3e-9, 3e-9, 2e-4 };
	const size_t value_at = GNSS_SBP_HEADER + sizeof("surveyed_position\0surveyed_lat");
	struct gnss_link *link = new_link();

	play(FROM_PIKSI(0xaf, "\0surveyed_position\0broadcast\0False"));
	play(FROM_PIKSI(0xaf, "\0surveyed_position\0surveyed_lat\0"));
	play(FROM_PIKSI(0xaf, "\0surveyed_position\0surveyed_lon\0"));
	play(FROM_PIKSI(0xaf, "\0surveyed_position\0surveyed_alt\0"));
	play(FROM_PIKSI(0xaf, "\0surveyed_position\0broadcast\0True"));
	memcpy(link->position, place, sizeof(place));
	ASSERT_EQ(0, gnss_piksi_sbp.set(link, GNSS_FIXED_POSITION, true));

	EXPECT_TRUE(sent(TO_PIKSI(0xa0, "surveyed_position\0broadcast\0False")));
	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
		EXPECT_TRUE(abs(atof((char *)wire.sent[wire.checked++].data + value_at) -
				wanted[i]) < slack[i]);
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, "surveyed_position\0broadcast\0True")));
}

/* At 9600 baud, with the usual sentences and neither of those about time. */
TEST(quectel_roles)
{
	struct gnss_link *link = new_link();

	link->baud = 9600;
	for (int i = 0; i < 2; i++) {
		play(nmea("PSTMSETPAR,1303,1.000000"));
		play(nmea("PSTMSETPAR,1201,0x00980056"));
		play(nmea("PSTMSETPAR,1228,0x00000010"));
	}
	play(nmea("PSTMSETPAROK,1201"));
	play(nmea("PSTMSETPAROK,1228"));
	EXPECT_EQ(-ENOSPC, gnss_teseo3_nmea.set(link, GNSS_ROLE, GNSS_ROLE_BASE));
	EXPECT_EQ(-EINPROGRESS, gnss_teseo3_nmea.set(link, GNSS_ROLE, GNSS_ROLE_TIME));

	/* $PSTMPPSDATA and $PSTMUTC come, and GSV goes. */
	wire.checked = 6;
	EXPECT_TRUE(sent(nmea("PSTMSETPAR,1201,B00056")));
	EXPECT_TRUE(sent(nmea("PSTMSETPAR,1228,14")));
	EXPECT_TRUE(sent_no_more());
}

#define ENABLED(system)	"acquisition\0" system "_acquisition_enabled\0"

TEST(piksi_takes_back_half_a_change)
{
	struct gnss_link *link = new_link();

	play(FROM_PIKSI(0xa5, ENABLED("glonass") "True"));
	play(FROM_PIKSI(0xa5, ENABLED("galileo") "True"));
	play(FROM_PIKSI(0xa5, ENABLED("sbas") "False"));
	play(FROM_PIKSI(0xa5, ENABLED("qzss") "False"));
	play(FROM_PIKSI(0xa5, ENABLED("bds2") "False"));
	play(FROM_PIKSI(0xaf, "\0" ENABLED("glonass") "False"));
	play(FROM_PIKSI(0xaf, "\5" ENABLED("galileo") "True"));
	play(FROM_PIKSI(0xaf, "\0" ENABLED("glonass") "True"));
	EXPECT_EQ(-EREMOTEIO, gnss_piksi_sbp.set(link, GNSS_CONSTELLATIONS, SYSTEM(GPS)));

	wire.checked = 5;
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, ENABLED("glonass") "False")));
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, ENABLED("galileo") "False")));
	EXPECT_TRUE(sent(TO_PIKSI(0xa0, ENABLED("glonass") "True")) && sent_no_more());
}

/* libsbp's first frame of the message @name; empty if there are no captures. */
static struct bytes vector(const char *name)
{
	FILE *file = open_capture("sbp/libsbp-vectors.jsonl");
	const char *key = "\"frame_hex\": \"";
	char quoted[64], *line = NULL;
	struct bytes bytes = { };
	size_t room = 0;

	if (!file)
		return bytes;

	snprintf(quoted, sizeof(quoted), "\"%s\"", name);
	while (!bytes.size && getline(&line, &room, file) > 0)
		if (strstr(line, quoted))
			bytes = hex(strstr(line, key) + strlen(key));
	free(line);
	fclose(file);
	return bytes;
}

/* The same message from sender 0x42. */
static struct bytes from_host(struct bytes bytes)
{
	struct gnss_frame frame = frame_of(&bytes);

	return sbp_of(frame.type, 0x42, (const char *)frame.payload, frame.payload_length);
}

/* gnssctl's Piksi settings run against these two in place of config.c's. */
static char printed[GNSS_NMEA_MAX_FRAME];

void config_print(const struct config *config, const char *name, const void *value,
		  size_t length)
{
	sprintf(printed, "%s=%.*s", name, (int)length, (const char *)value);
}

int config_exchange(struct config *config, const char *name, const u8 *request, size_t size)
{
	memcpy(wire.link.request, request, size);
	exchange(&wire.link, size, gnss_piksi_sbp.judge);
	config->reply = wire.link.reply;
	return 0;
}

int config_report(const char *name, int error)
{
	return error;
}

TEST(piksi_against_libsbp)
{
	const char *name = "section-name.setting-name";
	struct gnss_link *link = new_link();
	struct config config = { };
	struct bytes reset;

	if (!vector("MsgSettingsSave").size) {
		ASSERT_EQ(NULL, getenv("CI"));
		SKIP(return, "no captures");
	}

	play(vector("MsgSettingsReadResp"));
	EXPECT_EQ(0, config_piksi_settings.get(&config, name));
	EXPECT_TRUE(sent(from_host(vector("MsgSettingsReadReq"))));
	EXPECT_STREQ("section-name.setting-name=setting-value", printed);

	/* This vector's status is not zero. */
	play(vector("MsgSettingsWriteResp"));
	EXPECT_EQ(-EREMOTEIO, config_piksi_settings.set(&config, name, "setting-value"));
	EXPECT_TRUE(sent(from_host(vector("MsgSettingsWrite"))));
	EXPECT_EQ(GNSS_REFUSED,
		  verdict_on(vector("MsgSettingsWrite"), vector("MsgSettingsWriteResp")));

	play(vector("MsgSettingsReadByIndexResp"));
	play(vector("MsgSettingsReadByIndexDone"));
	EXPECT_EQ(0, config_piksi_settings.list(&config));
	EXPECT_NE(NULL, strstr(printed, "telemetry_radio.configuration_string=AT&F,"));
	EXPECT_EQ(1, has_reply(vector("MsgSettingsReadByIndexReq")));

	link = new_link();
	reset = vector("MsgReset");
	EXPECT_EQ(0, gnss_piksi_sbp.set(link, GNSS_RESTART, GNSS_RESTART_REBOOT));
	EXPECT_TRUE(sent(sbp_of(frame_of(&reset).type, 0x42, "\0\0\0",
				frame_of(&reset).payload_length)));
	EXPECT_EQ(GNSS_HAS_STARTED, sign_of(vector("MsgStartup")));

	EXPECT_EQ(-ETIMEDOUT, gnss_piksi_sbp.set(link, GNSS_SAVE, 1));
	EXPECT_TRUE(sent(from_host(vector("MsgSettingsSave"))));
}

/* Sound checksums around nonsense, as replies to everything that is asked. */
TEST(any_reply_is_safe)
{
	static const struct gnss_dialect *const dialects[] = {
		&gnss_teseo_rtcm3, &gnss_piksi_sbp,
	};
	static const u8 subtypes[] = { 2, 10, 19, 22, 25 };
	unsigned int round, i, length, answered = 0;
	struct gnss_text text;
	u64 seed = 5;
	u32 value;

	for (round = 0; round < 20000; round++) {
		const struct gnss_dialect *dialect = dialects[round & 1];
		struct bytes reply = round & 1 ? FROM_PIKSI(0xa5, "pps\0width\0002000") :
			ST(subtypes[random_below(&seed, 5)], { 20, 10, 0 }, { 30, 5, 7 });
		struct gnss_link *link = new_link();
		u8 *payload = (u8 *)frame_of(&reply).payload;

		length = random_below(&seed, 40);
		for (i = random_below(&seed, 16); i < length; i++)
			payload[i] = random_below(&seed, 256);
		memset(payload + length, 0, GNSS_RTCM3_TRAILER);
		reply.size = round & 1 ? gnss_sbp_seal(reply.data, 0xa5, 1, length) :
					 gnss_rtcm3_seal(reply.data, length);

		play(reply);
		answered += !dialect->get(link, GNSS_PULSE_WIDTH, &value);
		play(reply);
		if (!dialect->get_version(link, &text))
			ASSERT_LT(text.length, length);
		sign_of(reply);
	}
	EXPECT_GT(answered, 100);
}

TEST_HARNESS_MAIN
