// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Parses the language of layouts, and evaluates its expressions. */
#include "lib/report.h"
#include "schema.h"

#define MAX_FIELDS	256
#define WORD_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

enum operation {
	ADD, SUBTRACT, MULTIPLY, AND, OR, SHIFT, EQUAL, AT_LEAST,
	ONES, CONSTANT, FIELD,
};

static const char *const operators[] = { "+", "-", "*", "&", "|", ">>", "==", ">=" };

struct expression {
	enum operation operation;
	u64 constant;
	struct node *field;
	const struct expression *left, *right;
};

static const struct {
	const char *name;
	enum node_kind kind;
	unsigned int width;
} types[] = {
	{ "u", NODE_UNSIGNED, 0 }, { "s", NODE_SIGNED, 0 }, { "m", NODE_MAGNITUDE, 0 },
	{ "f", NODE_FLOAT, 0 }, { "int", NODE_INT, 0 }, { "num", NODE_NUM, 0 },
	{ "text", NODE_TEXT, 0 }, { "string", NODE_STRING, 8 }, { "char", NODE_CHARS, 8 },
	{ "byte", NODE_BYTES, 8 }, { "bit", NODE_BITS, 1 }, { "set", NODE_SET, 1 },
};

struct parser {
	const char *at;
	struct node *fields[MAX_FIELDS];
	unsigned int field_count;
	unsigned int slot_count;
};

static void insist(const struct parser *parser, bool fact)
{
	if (fact)
		return;
	report("faulty layout before '%s'", parser->at);
	abort();
}

static bool take(struct parser *parser, const char *token)
{
	size_t length = strlen(token);

	parser->at += strspn(parser->at, " ");
	if (strncmp(parser->at, token, length) ||
	    (isalpha(token[0]) && strspn(parser->at, WORD_CHARACTERS) != length))
		return false;
	parser->at += length;
	return true;
}

static void expect(struct parser *parser, const char *token)
{
	insist(parser, take(parser, token));
}

static char *take_word(struct parser *parser)
{
	size_t length;
	char *word;

	parser->at += strspn(parser->at, " ");
	length = strspn(parser->at, WORD_CHARACTERS);
	insist(parser, length);
	word = memcpy(xzalloc(length + 1), parser->at, length);
	parser->at += length;
	return word;
}

static struct node *refer_to(struct parser *parser, const char *name)
{
	unsigned int i = parser->field_count;
	struct node *field;

	while (i && strcmp(parser->fields[i - 1]->name, name))
		i--;
	insist(parser, i);
	field = parser->fields[i - 1];
	if (!field->slot)
		field->slot = ++parser->slot_count;
	insist(parser, field->slot <= LAYOUT_SLOTS);
	return field;
}

static const struct expression *parse_expression(struct parser *parser,
						 const char *closing);

static const struct expression *parse_operand(struct parser *parser)
{
	struct expression *operand;
	char *word;

	if (take(parser, "("))
		return parse_expression(parser, ")");

	operand = xzalloc(sizeof(*operand));
	if (take(parser, "ones")) {
		operand->operation = ONES;
		operand->left = parse_operand(parser);
		return operand;
	}

	word = take_word(parser);
	operand->operation = isdigit(word[0]) ? CONSTANT : FIELD;
	if (operand->operation == CONSTANT)
		operand->constant = strtoull(word, NULL, 0);
	else
		operand->field = refer_to(parser, word);
	free(word);
	return operand;
}

static const struct expression *parse_expression(struct parser *parser,
						 const char *closing)
{
	const struct expression *left = parse_operand(parser);

	while (!take(parser, closing)) {
		struct expression *joined = xzalloc(sizeof(*joined));

		while (!take(parser, operators[joined->operation]))
			insist(parser, ++joined->operation < ARRAY_SIZE(operators));
		joined->left = left;
		joined->right = parse_operand(parser);
		left = joined;
	}
	return left;
}

u64 expression_value(const struct expression *expression,
		     const u64 slots[LAYOUT_SLOTS + 1])
{
	u64 left = expression->left ? expression_value(expression->left, slots) : 0;
	u64 right = expression->right ? expression_value(expression->right, slots) : 0;

	switch (expression->operation) {
	case ADD:
		return left + right;
	case SUBTRACT:
		return left - right;
	case MULTIPLY:
		return left * right;
	case AND:
		return left & right;
	case OR:
		return left | right;
	case SHIFT:
		return left >> right;
	case EQUAL:
		return left == right;
	case AT_LEAST:
		return left >= right;
	case ONES:
		return hweight64(left);
	case CONSTANT:
		return expression->constant;
	default:
		return slots[expression->field->slot];
	}
}

/* The smallest size of the statements from @node on. */
static unsigned int least_size(const struct node *node)
{
	unsigned int size = 0;

	for (; node; node = node->next) {
		if (node->kind == NODE_IF || node->kind == NODE_OPTIONAL)
			continue;
		if (!node->repeated)
			size += node->least;
		else if (node->expression && node->expression->operation == CONSTANT)
			size += node->least * node->expression->constant;
	}
	return size;
}

static struct node *parse_block(struct parser *parser, bool braced);

static struct node parse_type(struct parser *parser)
{
	size_t letters, i = 0;
	struct node type;
	char *word;

	if (take(parser, "struct")) {
		struct node *block;

		expect(parser, "{");
		block = parse_block(parser, true);
		type = *block;
		type.kind = NODE_STRUCT;
		free(block);
		return type;
	}

	word = take_word(parser);
	letters = strcspn(word, "0123456789");
	while (strlen(types[i].name) != letters || strncmp(types[i].name, word, letters))
		insist(parser, ++i < ARRAY_SIZE(types));

	type = (struct node){ .kind = types[i].kind };
	type.width = types[i].width ?: strtoul(word + letters, NULL, 10);
	type.least = type.kind >= NODE_INT && type.kind <= NODE_TEXT ? 1 : type.width;
	insist(parser, type.least && type.width <= 64);
	free(word);
	return type;
}

static struct node *parse_declarator(struct parser *parser, const struct node *type)
{
	struct node *field = memcpy(xzalloc(sizeof(*field)), type, sizeof(*field));

	field->name = take_word(parser);
	field->repeated = take(parser, "[");
	if (field->repeated && !take(parser, "]"))
		field->expression = parse_expression(parser, "]");
	if (field->expression && field->expression->operation == FIELD)
		field->expression->field->counted = field;
	insist(parser, field->repeated || !node_is_run(field));
	insist(parser, field->least || field->expression || !field->repeated);

	if (take(parser, "="))
		field->preset = take_word(parser);
	insist(parser, parser->field_count < MAX_FIELDS);
	parser->fields[parser->field_count++] = field;
	return field;
}

static struct node *parse_declaration(struct parser *parser)
{
	struct node *block = xzalloc(sizeof(*block));
	const struct node **link = &block->body;
	struct node type = parse_type(parser);

	do {
		struct node *field = parse_declarator(parser, &type);

		*link = field;
		link = &field->next;
	} while (take(parser, ","));
	expect(parser, ";");

	block->kind = NODE_BLOCK;
	block->least = least_size(block->body);
	return block;
}

static struct node *parse_statement(struct parser *parser)
{
	bool conditional = take(parser, "if");
	struct node *node;

	if (!conditional && !take(parser, "optional"))
		return take(parser, "{") ? parse_block(parser, true) :
					   parse_declaration(parser);

	node = xzalloc(sizeof(*node));
	node->kind = conditional ? NODE_IF : NODE_OPTIONAL;
	if (conditional)
		node->expression = parse_operand(parser);
	node->body = parse_statement(parser);
	node->least = least_size(node->body);
	if (conditional && take(parser, "else"))
		node->otherwise = parse_statement(parser);
	return node;
}

static struct node *parse_block(struct parser *parser, bool braced)
{
	struct node *block = xzalloc(sizeof(*block));
	const struct node **link = &block->body;

	while (braced ? !take(parser, "}") : *parser->at) {
		struct node *statement;

		if (take(parser, ";"))
			continue;
		statement = parse_statement(parser);
		*link = statement;
		link = &statement->next;
	}
	block->kind = NODE_BLOCK;
	block->least = least_size(block->body);
	return block;
}

const struct node *layout_parse(const char *text)
{
	struct parser parser = { .at = text };

	return parse_block(&parser, false);
}

static size_t skip_sign(const char *text, size_t at, size_t length)
{
	return at + (at < length && (text[at] == '-' || text[at] == '+'));
}

static size_t skip_digits(const char *text, size_t at, size_t length)
{
	while (at < length && isdigit((u8)text[at]))
		at++;
	return at;
}

bool node_accepts(const struct node *node, const char *text, size_t length)
{
	size_t start = skip_sign(text, 0, length);
	size_t at = skip_digits(text, start, length);

	if (!length || node->kind == NODE_TEXT)
		return true;
	if (node->kind == NODE_INT)
		return at > start && at == length;

	if (at < length && text[at] == '.') {
		at = skip_digits(text, at + 1, length);
		start++;
	}
	if (at > start && at < length && toupper((u8)text[at]) == 'E') {
		start = skip_sign(text, at + 1, length);
		at = skip_digits(text, start, length);
	}
	return at > start && at == length;
}
