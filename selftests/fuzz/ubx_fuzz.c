// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "stream.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	return fuzz_stream(GNSS_EPOCH_PROTOCOL_UBX, data, size);
}
