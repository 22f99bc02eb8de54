// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UniStar binary. GT, PV and the text replies are as real receivers send them. */
#include "message.h"
#include "portable/families/unistar/envelope.h"

#define UNISTAR(first, second, name, layout) \
	MESSAGE(GNSS_UNISTAR_TYPE(first, second), name, layout)

struct message unistar_messages[] = {
	UNISTAR('~', '~', "RT", "u32 tod;"),
	UNISTAR(':', ':', "ET", "u32 tod;"),
	UNISTAR('R', 'D', "RD", "u16 year; u8 month, day, base;"),
	UNISTAR('T', 'O', "TO", "f64 val;"),
	UNISTAR('D', 'O', "DO", "f32 val;"),
	UNISTAR('N', 'T', "NT", "u32 tod; u16 dn;"),
	UNISTAR('G', 'T', "GT", "u32 tow; u16 wn;"),
	UNISTAR('P', 'G', "PG", "f64 lat, lon, alt; f32 pSigma; u8 type;"),
	UNISTAR('V', 'G', "VG", "f32 lat, lon, alt, pSigma; u8 type;"),
	UNISTAR('P', 'V', "PV", "f64 x, y, z; f32 pSigma, vx, vy, vz, vSigma; u8 type;"),
	UNISTAR('S', 'I', "SI", "u8 usi[];"),
	UNISTAR('N', 'N', "NN", "u8 number[];"),
	UNISTAR('E', 'L', "EL", "s8 elev[];"),
	UNISTAR('A', 'Z', "AZ", "u8 azim[];"),
	UNISTAR('R', 'C', "RC", "f64 prange[];"),
	UNISTAR('P', 'C', "PC", "f64 phase[];"),
	UNISTAR('D', 'C', "DC", "s32 doppler[];"),
	UNISTAR('E', 'C', "EC", "u8 sn[];"),
	UNISTAR('G', 'A', "GA", "u8 sv; s16 wna; s32 toa; u8 healthA, healthS, config;"
		"f32 af1, af0, rootA, ecc, m0, omega0, argPer, deli, omegaDot;"),
	UNISTAR('G', 'E', "GE", "u8 sv; u32 tow; u8 flags; s16 iodc; s32 toc; s8 ura;"
		"u8 healthS; s16 wn; f32 tgd, af2, af1, af0; s32 toe; s16 iode;"
		"f64 rootA, ecc, m0, omega0, inc0, argPer;"
		"f32 deln, omegaDot, incDot, crc, crs, cuc, cus, cic, cis;"),
	UNISTAR('N', 'A', "NA", "u8 sv; s8 frqNum; s16 dna; f32 tlam; u8 health; f32 tauN;"
		"f64 tauSys; f32 ecc, lambda, argPer, delT, delTdt, deli;"),
	UNISTAR('N', 'E', "NE", "u8 sv; s8 frqNum; s16 dne; s32 tk, tb; u8 health, age, flags;"
		"f64 r[3]; f32 v[3], w[3]; f64 tauSys; f32 tau, gamma;"),
	UNISTAR('R', 'E', "RE", "char reply[];"),
	UNISTAR('E', 'R', "ER", "char error[];"),
	{}
};
