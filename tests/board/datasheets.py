# SPDX-License-Identifier: GPL-2.0-only
from scripts.datasheets import DATASHEETS, Datasheet

__all__ = ["DATASHEETS", "Datasheet"]
