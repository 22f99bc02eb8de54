// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UBX, with the names that u-blox gives its fields. */
#include "message.h"
#include "portable/families/ublox/messages.h"

#define UBX(class, id, layout)	MESSAGE(UBX_##class##_##id, #class "-" #id, layout)

#define TOW		"u32 iTOW;"
#define CALENDAR	"u16 year; u8 month, day, hour, min, sec;"
#define LLH		"s32 lon, lat, height, hMSL;"
#define ECEF		"s32 ecefX, ecefY, ecefZ;"
#define ECEF_VELOCITY	"s32 ecefVX, ecefVY, ecefVZ; u32 sAcc;"
#define BASELINE	"u8 version = 1, reserved0; u16 refStationId;" TOW \
			"s32 relPosN, relPosE, relPosD;"
#define ANSWERED	"u8 clsID, msgID;"
#define TEXT		"char str[];"
#define HELD_POSITION	"s32 ecefXOrLat, ecefYOrLon, ecefZOrAlt;"

/* A key says how long its value is. */
#define ITEMS		"struct { u32 key; if (key >> 28 & 7 == 5) u64 value;" \
			"else if (key >> 28 & 7 == 4) u32 value;" \
			"else if (key >> 28 & 7 == 3) u16 value; else u8 value; } items[];"

struct message ubx_messages[] = {
	UBX(NAV, POSECEF, TOW ECEF "u32 pAcc;"),
	UBX(NAV, POSLLH, TOW LLH "u32 hAcc, vAcc;"),
	UBX(NAV, STATUS, TOW "u8 gpsFix, flags, fixStat, flags2; u32 ttff, msss;"),
	UBX(NAV, DOP, TOW "u16 gDOP, pDOP, tDOP, vDOP, hDOP, nDOP, eDOP;"),
	UBX(NAV, ATT, TOW "u8 version, reserved0[3]; s32 roll, pitch, heading;"
	    "u32 accRoll, accPitch, accHeading;"),
	UBX(NAV, SOL, TOW "s32 fTOW; s16 week; u8 gpsFix, flags;" ECEF "u32 pAcc;" ECEF_VELOCITY
	    "u16 pDOP; u8 reserved0, numSV; u32 reserved1;"),
	UBX(NAV, PVT, TOW CALENDAR "u8 valid; u32 tAcc; s32 nano; u8 fixType, flags, flags2, numSV;"
	    LLH "u32 hAcc, vAcc; s32 velN, velE, velD, gSpeed, headMot; u32 sAcc, headAcc;"
	    "u16 pDOP, flags3; u32 reserved0; optional { s32 headVeh; s16 magDec; u16 magAcc; }"),
	UBX(NAV, VELECEF, TOW ECEF_VELOCITY),
	UBX(NAV, VELNED, TOW "s32 velN, velE, velD; u32 speed, gSpeed; s32 heading;"
	    "u32 sAcc, cAcc;"),
	UBX(NAV, HPPOSECEF, "u8 version, reserved0[3];" TOW ECEF
	    "s8 ecefXHp, ecefYHp, ecefZHp; u8 flags; u32 pAcc;"),
	UBX(NAV, HPPOSLLH, "u8 version, reserved0[2], flags;" TOW LLH
	    "s8 lonHp, latHp, heightHp, hMSLHp; u32 hAcc, vAcc;"),
	UBX(NAV, PVAT, TOW "u8 version, valid;" CALENDAR "u8 reserved0[3]; u32 tAcc; s32 nano;"
	    "u8 fixType, flags, flags2, numSV;" LLH "u32 hAcc, vAcc; s32 velN, velE, velD, gSpeed;"
	    "u32 sAcc; s32 vehRoll, vehPitch, vehHeading, motHeading;"
	    "u16 accRoll, accPitch, accHeading; s16 magDec; u16 magAcc, errEllipseOrient;"
	    "u32 errEllipseMajor, errEllipseMinor, reserved1[2];"),
	UBX(NAV, TIMEGPS, TOW "s32 fTOW; s16 week; s8 leapS; u8 valid; u32 tAcc;"),
	UBX(NAV, TIMEUTC, TOW "u32 tAcc; s32 nano;" CALENDAR "u8 valid;"),
	UBX(NAV, CLOCK, TOW "s32 clkB, clkD; u32 tAcc, fAcc;"),
	UBX(NAV, TIMELS, TOW "u8 version, reserved0[3], srcOfCurrLs; s8 currLs; u8 srcOfLsChange;"
	    "s8 lsChange; s32 timeToLsEvent; u16 dateOfLsGpsWn, dateOfLsGpsDn;"
	    "u8 reserved1[3], valid;"),
	UBX(NAV, SVINFO, TOW "u8 numCh, globalFlags; u16 reserved0; struct {"
	    "u8 chn, svid, flags, quality, cno; s8 elev; s16 azim; s32 prRes; } channels[numCh];"),
	UBX(NAV, SAT, TOW "u8 version = 1, numSvs; u16 reserved0; struct {"
	    "u8 gnssId, svId, cno; s8 elev; s16 azim, prRes; u32 flags; } svs[numSvs];"),
	UBX(NAV, COV, TOW "u8 version, posCovValid, velCovValid, reserved0[9];"
	    "f32 posCovNN, posCovNE, posCovND, posCovEE, posCovED, posCovDD;"
	    "f32 velCovNN, velCovNE, velCovND, velCovEE, velCovED, velCovDD;"),
	UBX(NAV, SVIN, "u8 version, reserved0[3];" TOW "u32 dur; s32 meanX, meanY, meanZ;"
	    "s8 meanXHP, meanYHP, meanZHP; u8 reserved1; u32 meanAcc, obs; u8 valid, active;"
	    "u16 reserved2;"),
	UBX(NAV, RELPOSNED, BASELINE "if (version) { s32 relPosLength, relPosHeading;"
	    "u32 reserved1; } s8 relPosHPN, relPosHPE, relPosHPD, relPosHPLength;"
	    "u32 accN, accE, accD; if (version) u32 accLength, accHeading, reserved2; u32 flags;"),
	UBX(NAV, SIG, TOW "u8 version, numSigs; u16 reserved0; struct {"
	    "u8 gnssId, svId, sigId, freqId; s16 prRes; u8 cno, qualityInd, corrSource, ionoModel;"
	    "u16 sigFlags; u32 reserved1; } sigs[numSigs];"),
	UBX(NAV, EOE, TOW),

	UBX(RXM, RAW, "s32 iTOW; s16 week; u8 numSV, reserved0; struct {"
	    "f64 cpMes, prMes; f32 doMes; u8 sv; s8 mesQI, cno; u8 lli; } meas[numSV];"),
	UBX(RXM, SFRB, "u8 chn, svid; u32 dwrd[10];"),
	UBX(RXM, SFRBX, "u8 gnssId, svId, sigId, freqId, numWords, chn, version, reserved0;"
	    "u32 dwrd[numWords];"),
	UBX(RXM, RAWX, "f64 rcvTow; u16 week; s8 leapS; u8 numMeas, recStat, version = 1;"
	    "u16 reserved0; struct { f64 prMes, cpMes; f32 doMes; u8 gnssId, svId, sigId, freqId;"
	    "u16 locktime; u8 cno, prStdev, cpStdev, doStdev, trkStat, reserved1; } meas[numMeas];"),
	UBX(RXM, COR, "u8 version = 1, ebno; u16 reserved0; u32 statusInfo;"
	    "u16 msgType, msgSubType;"),
	UBX(RXM, PMREQ, "u8 version = 0, reserved0[3]; u32 duration, flags, wakeupSources;"),
	UBX(RXM, PMREQ, "u32 duration, flags;"),

	UBX(INF, ERROR, TEXT),
	UBX(INF, WARNING, TEXT),
	UBX(INF, NOTICE, TEXT),
	UBX(ACK, NAK, ANSWERED),
	UBX(ACK, ACK, ANSWERED),

	UBX(CFG, PRT, "u8 portID; optional { u8 reserved0; u16 txReady; u32 mode, baudRate;"
	    "u16 inProtoMask, outProtoMask, flags, reserved1; }"),
	UBX(CFG, MSG, "u8 msgClass, msgID, rate[];"),
	UBX(CFG, RST, "u16 navBbrMask; u8 resetMode, reserved0;"),
	UBX(CFG, RATE, "u16 measRate, navRate = 1, timeRef = 1;"),
	UBX(CFG, CFG, "u32 clearMask = 0, saveMask = 0, loadMask = 0; optional u8 deviceMask;"),
	UBX(CFG, TMODE, "u32 timeMode; s32 fixedPosX, fixedPosY, fixedPosZ;"
	    "u32 fixedPosVar, svinMinDur, svinVarLimit;"),
	UBX(CFG, NAV5, "u16 mask; u8 dynModel = 0, fixMode = 0; s32 fixedAlt = 0;"
	    "u32 fixedAltVar = 0; s8 minElev = 0; u8 drLimit = 0;"
	    "u16 pDop = 0, tDop = 0, pAcc = 0, tAcc = 0; u8 staticHoldThresh = 0, dgnssTimeout = 0;"
	    "u8 cnoThreshNumSVs = 0, cnoThresh = 0; u16 reserved0, staticHoldMaxDist = 0;"
	    "u8 utcStandard = 0, reserved1[5];"),
	UBX(CFG, TP5, "u8 tpIdx; optional { u8 version; u16 reserved0;"
	    "s16 antCableDelay, rfGroupDelay; u32 freqPeriod, freqPeriodLock;"
	    "u32 pulseLenRatio, pulseLenRatioLock; s32 userConfigDelay; u32 flags; }"),
	UBX(CFG, TMODE2, "u8 timeMode, reserved0; u16 flags;" HELD_POSITION
	    "u32 fixedPosAcc, svinMinDur, svinAccLimit;"),
	UBX(CFG, GNSS, "u8 msgVer = 0, numTrkChHw, numTrkChUse, numConfigBlocks; struct {"
	    "u8 gnssId, resTrkCh, maxTrkCh, reserved0; u32 flags; } blocks[numConfigBlocks];"),
	UBX(CFG, TMODE3, "u8 version = 0, reserved0; u16 flags;" HELD_POSITION
	    "s8 ecefXOrLatHP, ecefYOrLonHP, ecefZOrAltHP; u8 reserved1;"
	    "u32 fixedPosAcc, svinMinDur, svinAccLimit, reserved2[2];"),
	UBX(CFG, VALSET, "u8 version = 0, layers = 1, transaction = 0, reserved0;" ITEMS),
	UBX(CFG, VALGET, "u8 version = 0, layer = 0; u16 position = 0;"
	    "if (version) {" ITEMS "} else u32 keys[];"),
	UBX(CFG, VALDEL, "u8 version = 0, layers, transaction = 0, reserved0; u32 keys[];"),

	UBX(MON, VER, "char swVersion[30], hwVersion[10]; struct { char text[30]; } extensions[];"),
	UBX(MON, HW, "u32 pinSel, pinBank, pinDir, pinVal; u16 noisePerMS, agcCnt;"
	    "u8 aStatus, aPower, flags, reserved0; u32 usedMask; byte VP[17]; u8 jamInd;"
	    "u16 reserved1; u32 pinIrq, pullH, pullL;"),
	UBX(MON, HW, "u32 pinSel, pinBank, pinDir, pinVal; u16 noisePerMS, agcCnt;"
	    "u8 aStatus, aPower, flags, reserved0; u32 usedMask; byte VP[25]; u8 jamInd;"
	    "u16 reserved1; u32 pinIrq, pullH, pullL;"),
	UBX(MON, COMMS, "u8 version, nPorts, txErrors, reserved0, protIds[4]; struct {"
	    "u16 portId, txPending; u32 txBytes; u8 txUsage, txPeakUsage; u16 rxPending;"
	    "u32 rxBytes; u8 rxUsage, rxPeakUsage; u16 overrunErrs, msgs[4];"
	    "u32 reserved1[2], skipped; } ports[nPorts];"),
	UBX(MON, RF, "u8 version, nBlocks; u16 reserved0; struct {"
	    "u8 blockId, flags, antStatus, antPower; u32 postStatus, reserved1;"
	    "u16 noisePerMS, agcCnt; u8 jamInd; s8 ofsI; u8 magI; s8 ofsQ; u8 magQ, reserved2[3];"
	    "} blocks[nBlocks];"),
	UBX(MON, SYS, "u8 msgVer, bootType, cpuLoad, cpuLoadMax, memUsage, memUsageMax;"
	    "u8 ioUsage, ioUsageMax; u32 runTime; u16 noticeCount, warnCount, errorCount;"
	    "s8 tempValue; u8 reserved0[5];"),

	UBX(TIM, TP, "u32 towMS, towSubMS; s32 qErr; u16 week; u8 flags, refInfo;"),
	UBX(TIM, TM2, "u8 ch, flags; u16 count, wnR, wnF;"
	    "u32 towMsR, towSubMsR, towMsF, towSubMsF, accEst;"),
	UBX(TIM, SVIN, "u32 dur; s32 meanX, meanY, meanZ; u32 meanV, obs; u8 valid, active;"
	    "u16 reserved0;"),
	UBX(TIM, TOS, "u8 version, gnssId; u16 reserved0; u32 flags;" CALENDAR "u8 utcStandard;"
	    "s32 utcOffset; u32 utcUncertainty, week, TOW; s32 gnssOffset; u32 gnssUncertainty;"
	    "s32 intOscOffset; u32 intOscUncertainty; s32 extOscOffset; u32 extOscUncertainty;"),

	UBX(ESF, MEAS, "u32 timeTag; u16 flags, id; u32 data[flags >> 11];"
	    "optional u32 calibTtag;"),
	UBX(ESF, RAW, "u32 reserved0; struct { s24 value; u8 type; u32 sTtag; } data[];"),
	UBX(ESF, STATUS, TOW "u8 version, initStatus1, initStatus2, reserved0[5], fusionMode;"
	    "u16 reserved1; u8 numSens;"
	    "struct { u8 sensStatus1, sensStatus2, freq, faults; } sensors[numSens];"),
	UBX(ESF, INS, "u32 bitfield0, reserved0;" TOW "s32 xAngRate, yAngRate, zAngRate;"
	    "s32 xAccel, yAccel, zAccel;"),

	UBX(MGA, GPS, "u8 type, version = 0; byte data[];"),
	UBX(MGA, GAL, "u8 type, version = 0; byte data[];"),
	UBX(MGA, BDS, "u8 type, version = 0; byte data[];"),
	UBX(MGA, QZSS, "u8 type, version = 0; byte data[];"),
	UBX(MGA, GLO, "u8 type, version = 0; byte data[];"),
	UBX(MGA, INI, "u8 type, version = 0; if (type == 1) { u16 reserved0; s32 lat, lon, alt;"
	    "u32 posAcc; } else if (type == 16) { u8 ref; s8 leapSecs;" CALENDAR "u8 reserved1;"
	    "u32 ns; u16 tAccS, reserved2; u32 tAccNs; } else byte data[];"),
	UBX(MGA, ACK, "u8 type, version = 0, infoCode, msgId; byte msgPayloadStart[4];"),

	UBX(SEC, SIG, "u8 version; if (version >= 2) { u8 sigSecFlags, reserved0, jamNumCentFreqs;"
	    "u32 jamStateCentFreq[jamNumCentFreqs]; } else {"
	    "u8 reserved1[3], jamFlags, reserved2[3], spfFlags, reserved3[3]; }"),
	{}
};
