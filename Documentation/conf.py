# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Sphinx's configuration. "make docs" provides the environment."""
import os
import sys

KERNEL_SCRIPTS = os.environ["KERNEL_SCRIPTS"]
sys.path.insert(0, f"{KERNEL_SCRIPTS}/Documentation/sphinx")

project = "gnss-epoch"
author = "The gnss-epoch maintainers"

extensions = ["kerneldoc"]
kerneldoc_bin = f"{KERNEL_SCRIPTS}/scripts/kernel-doc"
kerneldoc_srctree = os.environ["srctree"]

primary_domain = "c"
highlight_language = "none"
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
