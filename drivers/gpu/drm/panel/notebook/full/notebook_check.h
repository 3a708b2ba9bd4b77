/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_CHECK_H_
#define _NOTEBOOK_CHECK_H_

struct notebook_board;
struct notebook_measure;

int notebook_check_node(const struct notebook_board *board, struct notebook_measure *measure);

#endif /* _NOTEBOOK_CHECK_H_ */
