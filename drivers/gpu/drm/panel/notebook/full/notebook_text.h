/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_TEXT_H_
#define _NOTEBOOK_TEXT_H_

#include <linux/seq_file.h>
#include <linux/string_helpers.h>

/* Prints text from a devicetree or an EEPROM, which may hold any bytes, quoted and escaped. */
static inline void notebook_show_text(struct seq_file *s, const char *text, size_t len)
{
	seq_putc(s, '"');
	seq_escape_mem(s, text, len, ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND, "\"\\");
	seq_putc(s, '"');
}

#endif /* _NOTEBOOK_TEXT_H_ */
