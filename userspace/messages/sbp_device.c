// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* SBP's settings, status, logs, files and maintenance. */
#include "sbp.h"

#define SETTING		"char setting[];"
#define SEQUENCE	"u32 sequence;"
#define SUBSYSTEM	"struct { u16 component; u8 generic, specific; }"
#define UARTS		"struct { f32 tx_throughput, rx_throughput;" \
			"u16 crc_error_count, io_error_count;" \
			"u8 tx_buffer_level, rx_buffer_level; } uart_a, uart_b, uart_ftdi;" \
			"struct { s32 avg, lmin, lmax, current; } latency;"
#define SPECTRUM(time)	"u16 channel_tag;" time "t; f32 freq_ref, freq_step, amplitude_ref;" \
			"f32 amplitude_unit; u8 amplitude_value[];"
#define FLASH_RANGE	"u8 target, addr_start[3], addr_len;"

#define PROCESS		"u8 index; u16 pid;"
#define STAMP		"u32 time; u8 flags;"
#define THREAD		"char tname[15], cmdline[];"
#define SYSTEM		"u16 mem_total; u8 pcpu, pmem;" \
			"u16 procs_starting, procs_stopping, pid_count;"

struct message sbp_device[] = {
	SBP(0x00a0, SETTINGS_WRITE, SETTING),
	SBP(0x00af, SETTINGS_WRITE_RESP, "u8 status;" SETTING),
	SBP(0x00a1, SETTINGS_SAVE, ""),
	SBP(0x00a4, SETTINGS_READ_REQ, SETTING),
	SBP(0x00a5, SETTINGS_READ_RESP, SETTING),
	SBP(0x00a2, SETTINGS_READ_BY_INDEX_REQ, "u16 index;"),
	SBP(0x00a7, SETTINGS_READ_BY_INDEX_RESP, "u16 index;" SETTING),
	SBP(0x00a6, SETTINGS_READ_BY_INDEX_DONE, ""),
	SBP(0x00ae, SETTINGS_REGISTER, SETTING),
	SBP(0x01af, SETTINGS_REGISTER_RESP, "u8 status;" SETTING),

	SBP(0xff00, STARTUP, "u8 cause, startup_type; u16 reserved;"),
	SBP(0xff02, DGNSS_STATUS, "u8 flags; u16 latency; u8 num_signals; char source[];"),
	SBP(0xffff, HEARTBEAT, "u32 flags;"),
	SBP(0xfffe, STATUS_REPORT, "u16 reporting_system, sbp_version; u32 sequence, uptime;"
	    SUBSYSTEM "status[];"),
	SBP(0xfffd, STATUS_JOURNAL, "u16 reporting_system, sbp_version;"
	    "u32 total_status_reports; u8 sequence_descriptor;"
	    "struct { u32 uptime;" SUBSYSTEM "report; } journal[];"),
	SBP(0xff03, INS_STATUS, "u32 flags;"),
	SBP(0xff04, CSAC_TELEMETRY, "u8 id; char telemetry[];"),
	SBP(0xff05, CSAC_TELEMETRY_LABELS, "u8 id; char telemetry_labels[];"),
	SBP(0xff06, INS_UPDATES, "u32 tow; u8 gnsspos, gnssvel, wheelticks, speed, nhc, zerovel;"),
	SBP(0xff07, GNSS_TIME_OFFSET, "s16 weeks; s32 milliseconds; s16 microseconds; u8 flags;"),
	SBP(0xff08, PPS_TIME, "u64 time; u8 flags;"),
	SBP(0xff09, SENSOR_AID_EVENT, "u32 time; u8 sensor_type; u16 sensor_id; u8 sensor_state;"
	    "u8 n_available_meas, n_attempted_meas, n_accepted_meas; u32 flags;"),
	SBP(0xff0a, GROUP_META, "u8 group_id, flags, n_group_msgs; u16 group_msgs[];"),

	SBP(0x0401, LOG, "u8 level; char text[];"),
	SBP(0x0402, FWD, "u8 source, protocol, fwd_payload[];"),
	SBP(0x0800, USER_DATA, "u8 contents[];"),

	SBP(0x0069, ALMANAC, ""),
	SBP(0x0068, SET_TIME, ""),
	SBP(0x00b6, RESET, "u32 flags;"),
	SBP(0x00c0, CW_RESULTS, ""),
	SBP(0x00c1, CW_START, ""),
	SBP(0x0022, RESET_FILTERS, "u8 filter;"),
	SBP(0x0017, THREAD_STATE, "char name[20]; u16 cpu; u32 stack_free;"),
	SBP(0x001d, UART_STATE, UARTS "struct { s32 avg, pmin, pmax, current; } obs_period;"),
	SBP(0x0019, IAR_STATE, "u32 num_hyps;"),
	SBP(0x002b, MASK_SATELLITE, "u8 mask;" SIGNAL "sid;"),
	SBP(0x00b5, DEVICE_MONITOR,
	    "s16 dev_vin, cpu_vint, cpu_vaux, cpu_temperature, fe_temperature;"),
	SBP(0x00b8, COMMAND_REQ, SEQUENCE "char command[];"),
	SBP(0x00b9, COMMAND_RESP, SEQUENCE "s32 code;"),
	SBP(0x00bc, COMMAND_OUTPUT, SEQUENCE "char line[];"),
	SBP(0x00ba, NETWORK_STATE_REQ, ""),
	SBP(0x00bb, NETWORK_STATE_RESP, "u8 ipv4_address[4], ipv4_mask_size;"
	    "u8 ipv6_address[16], ipv6_mask_size; u32 rx_bytes, tx_bytes;"
	    "char interface_name[16]; u32 flags;"),
	SBP(0x00bd, NETWORK_BANDWIDTH_USAGE, "struct { u64 duration, total_bytes;"
	    "u32 rx_bytes, tx_bytes; char interface_name[16]; } interfaces[];"),
	SBP(0x00be, CELL_MODEM_STATUS, "s8 signal_strength; f32 signal_error_rate; u8 reserved[];"),
	SBP(0x0051, SPECAN, SPECTRUM(FINE_TIME)),
	SBP(0x00bf, FRONT_END_GAIN, "s8 rf_gain[8], if_gain[8];"),

	SBP(0x00a8, FILEIO_READ_REQ, SEQUENCE "u32 offset; u8 chunk_size; char filename[];"),
	SBP(0x00a3, FILEIO_READ_RESP, SEQUENCE "u8 contents[];"),
	SBP(0x00a9, FILEIO_READ_DIR_REQ, SEQUENCE "u32 offset; char dirname[];"),
	SBP(0x00aa, FILEIO_READ_DIR_RESP, SEQUENCE "char contents[];"),
	SBP(0x00ac, FILEIO_REMOVE, "char filename[];"),
	SBP(0x00ad, FILEIO_WRITE_REQ, SEQUENCE "u32 offset; string filename; u8 data[];"),
	SBP(0x00ab, FILEIO_WRITE_RESP, SEQUENCE),
	SBP(0x1001, FILEIO_CONFIG_REQ, SEQUENCE),
	SBP(0x1002, FILEIO_CONFIG_RESP, SEQUENCE "u32 window_size, batch_size, fileio_version;"),

	SBP(0xcf00, MEASUREMENT_POINT, "u32 total_time; u16 num_executions; u32 min, max;"
	    "u64 return_addr, id, slice_time; u16 line; char func[];"),
	SBP(0xcf01, PROFILING_SYSTEM_INFO, "u64 total_cpu_time, age; u8 n_threads;"
	    "u32 heap_usage;"),
	SBP(0xcf02, PROFILING_THREAD_INFO, "u64 total_cpu_time, age; u8 state;"
	    "u32 stack_size, stack_usage; char name[];"),
	SBP(0xcf03, PROFILING_RESOURCE_COUNTER, "u8 seq_no, seq_len; struct { char name[21];"
	    "u8 thread, mutex, cv, io; u32 heap_bytes_alloc, heap_bytes_free, io_write, io_read;"
	    "} buckets[];"),
	SBP(0xcf04, PROFILING_QUEUE_INFO, "u8 seq_no, seq_len; struct { u64 timestamp;"
	    "char name[40]; u16 size, current_fill, peak_fill, drop_count; } queues[];"),

	SBP(0x7f08, LINUX_CPU_STATE, PROCESS "u8 pcpu;" STAMP THREAD),
	SBP(0x7f09, LINUX_MEM_STATE, PROCESS "u8 pmem;" STAMP THREAD),
	SBP(0x7f0a, LINUX_SYS_STATE, SYSTEM STAMP),
	SBP(0x7f03, LINUX_PROCESS_SOCKET_COUNTS, PROCESS
	    "u16 socket_count, socket_types, socket_states; char cmdline[];"),
	SBP(0x7f04, LINUX_PROCESS_SOCKET_QUEUES, PROCESS "u16 recv_queued, send_queued;"
	    "u16 socket_types, socket_states; char address_of_largest[64], cmdline[];"),
	SBP(0x7f05, LINUX_SOCKET_USAGE, "u32 avg_queue_depth, max_queue_depth;"
	    "u16 socket_state_counts[16], socket_type_counts[16];"),
	SBP(0x7f06, LINUX_PROCESS_FD_COUNT, PROCESS "u16 fd_count; char cmdline[];"),
	SBP(0x7f07, LINUX_PROCESS_FD_SUMMARY, "u32 sys_fd_count; char most_opened[];"),

	SBP(0x00b3, BOOTLOADER_HANDSHAKE_REQ, ""),
	SBP(0x00b4, BOOTLOADER_HANDSHAKE_RESP, "u32 flags; char version[];"),
	SBP(0x00b1, BOOTLOADER_JUMP_TO_APP, "u8 jump;"),
	SBP(0x00de, NAP_DEVICE_DNA_REQ, ""),
	SBP(0x00dd, NAP_DEVICE_DNA_RESP, "u8 dna[8];"),
	SBP(0x00e6, FLASH_PROGRAM, FLASH_RANGE "u8 data[];"),
	SBP(0x00e0, FLASH_DONE, "u8 response;"),
	SBP(0x00e7, FLASH_READ_REQ, FLASH_RANGE),
	SBP(0x00e1, FLASH_READ_RESP, FLASH_RANGE),
	SBP(0x00e2, FLASH_ERASE, "u8 target; u32 sector_num;"),
	SBP(0x00e3, STM_FLASH_LOCK_SECTOR, "u32 sector;"),
	SBP(0x00e4, STM_FLASH_UNLOCK_SECTOR, "u32 sector;"),
	SBP(0x00e8, STM_UNIQUE_ID_REQ, ""),
	SBP(0x00e5, STM_UNIQUE_ID_RESP, "u8 stm_id[12];"),
	SBP(0x00f3, M25_FLASH_WRITE_STATUS, "u8 status[1];"),

	SBP(0x0010, PRINT_DEP, "char text[];"),
	SBP(0x00b2, RESET_DEP, ""),
	SBP(0x0023, INIT_BASE_DEP, ""),
	SBP(0x0018, UART_STATE_DEPA, UARTS),
	SBP(0x001b, MASK_SATELLITE_DEP, "u8 mask;" SIGNAL_DEP "sid;"),
	SBP(0x0050, SPECAN_DEP, SPECTRUM(TIME)),
	SBP(0x7f00, LINUX_CPU_STATE_DEP_A, PROCESS "u8 pcpu;" THREAD),
	SBP(0x7f01, LINUX_MEM_STATE_DEP_A, PROCESS "u8 pmem;" THREAD),
	SBP(0x7f02, LINUX_SYS_STATE_DEP_A, SYSTEM),
	SBP(0x00b0, BOOTLOADER_HANDSHAKE_DEP_A, "u8 handshake[];"),
	{}
};
