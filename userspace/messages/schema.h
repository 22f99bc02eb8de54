/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A message's layout is a string in the style of a C struct. The same one is
 * used to decode the message and to build it:
 *
 *	"u8 count; struct { u6 prn; s14 bias; } sats[count]; optional u8 flags;"
 *
 * Binary fields, packed without gaps in the protocol's byte order:
 *	uN, sN, mN	N bits: unsigned, two's complement, sign and magnitude
 *	f32, f64	IEEE 754
 *	char x[n]	text; "string x" is text that ends in a zero
 *	byte x[n]	shown in hex; "bit x[n]" likewise
 *	set x[n]	a mask, shown as the places of its ones, counted from 1
 * Fields of a sentence:
 *	int, num, text	"int2" is sent with at least two digits
 *
 * "x[]" repeats while there is room, and "optional" is there if there is room.
 * "x = 1" gives the value that is sent unless the user has another. Fields
 * named reserved* or spare* default to zero, and a count to its array's size.
 * There are "if (...)", "else" and blocks.
 *
 * Expressions go from left to right, without precedence. They have numbers,
 * parentheses, + - * & | >> == >=, ones(...) and earlier fields. A set stands
 * for its number of ones, and a field that was left out for zero.
 */
#ifndef GNSS_MESSAGES_SCHEMA_H
#define GNSS_MESSAGES_SCHEMA_H

#include "portable/epoch/port.h"

/* Most fields of one layout that expressions may refer to. */
#define LAYOUT_SLOTS	16

enum node_kind {
	NODE_UNSIGNED,
	NODE_SIGNED,
	NODE_MAGNITUDE,
	NODE_FLOAT,
	NODE_INT,
	NODE_NUM,
	NODE_TEXT,
	NODE_STRING,
	NODE_STRUCT,

	/* Runs: the count belongs to the one value, and makes no array. */
	NODE_CHARS,
	NODE_BYTES,
	NODE_BITS,
	NODE_SET,

	/* These have no name. */
	NODE_BLOCK,
	NODE_IF,
	NODE_OPTIONAL,
};

struct expression;

/**
 * struct node - a field or a statement of a parsed layout
 * @kind: what it is
 * @name: a field's name
 * @width: bits of a binary number or of a run's unit; least digits of an int
 * @least: smallest size of one element or of the body, in bits or in fields
 * @slot: where expressions find its value, from 1; or 0
 * @repeated: it has brackets
 * @expression: their contents or the condition; NULL for "[]"
 * @preset: its default, or NULL
 * @counted: the array whose size it gives, or NULL
 * @body: the members of a struct, or the statements that it governs
 * @otherwise: the "else" branch
 * @next: what follows it
 */
struct node {
	enum node_kind kind;
	const char *name;
	unsigned int width;
	unsigned int least;
	unsigned int slot;
	bool repeated;
	const struct expression *expression;
	const char *preset;
	const struct node *counted;
	const struct node *body;
	const struct node *otherwise;
	const struct node *next;
};

static inline bool node_is_run(const struct node *node)
{
	return node->kind >= NODE_CHARS && node->kind <= NODE_SET;
}

/* A block that is never freed. A mistake in @text aborts the program. */
const struct node *layout_parse(const char *text);

u64 expression_value(const struct expression *expression,
		     const u64 slots[LAYOUT_SLOTS + 1]);

/* Whether the text of a sentence's field suits @node. Empty text always does. */
bool node_accepts(const struct node *node, const char *text, size_t length);

#endif /* GNSS_MESSAGES_SCHEMA_H */
