// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "geodesy.h"

void gnss_fix_derive(struct gnss_epoch_fix *fix)
{
}
