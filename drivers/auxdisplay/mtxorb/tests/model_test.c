// SPDX-License-Identifier: GPL-2.0
/* The model table, and fitting a row to the firmware that answered. */

#include <kunit/test.h>
#include <linux/bitops.h>

#include "../protocol/model.h"
#include "../font/cell.h"

#define EARLY	0x11
#define LATER	0x60
#define SILENT	0

static const struct mtxorb_model *named(struct kunit *test, const char *name)
{
	const struct mtxorb_model *model = mtxorb_model_by_name(name);

	KUNIT_ASSERT_NOT_NULL_MSG(test, model, "%s", name);
	return model;
}

struct fitted {
	struct mtxorb_model model;
	struct mtxorb_cmdset cmds;
};

static const struct fitted *fit(const struct mtxorb_model *row, u8 type, u8 version)
{
	struct mtxorb_identity identity = { version != SILENT, version ? type : 0, version };
	static struct fitted fitted;

	fitted.model = *row;
	mtxorb_model_fit(&fitted.model, &identity, false, &fitted.cmds);
	return &fitted;
}

static bool keeps(const struct mtxorb_model *row, u8 version, enum mtxorb_cmd_id id)
{
	return mtxorb_cmdset_has(&fit(row, row->type, version)->cmds, id);
}

static const struct mtxorb_model *answering(u8 type, u8 version)
{
	return mtxorb_model_by_identity(&(struct mtxorb_identity){ true, type, version });
}

static void the_five_models_are_as_in_their_manuals(struct kunit *test)
{
	static const struct {
		const char *name;
		int type, columns, rows, keys, outputs;
	} manuals[] = {
		{ "LK402-12", 0x33, 40, 2, 12, 7 },
		{ "VK202-25", 0x0e, 20, 2, 25, 6 },
		{ "LK204-25", 0x09, 20, 4, 25, 6 },
		{ "LCD4041", 0x07, 40, 4, 0, 1 },
		{ "LK204-24-USB", 0x38, 20, 4, 24, 7 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(manuals); i++) {
		const struct mtxorb_model *model = named(test, manuals[i].name);

		KUNIT_EXPECT_EQ(test, model->type, manuals[i].type);
		KUNIT_EXPECT_EQ(test, model->columns, manuals[i].columns);
		KUNIT_EXPECT_EQ(test, model->rows, manuals[i].rows);
		KUNIT_EXPECT_EQ(test, hweight32(model->keys), manuals[i].keys);
		KUNIT_EXPECT_EQ(test, model->outputs, manuals[i].outputs);
	}
}

static void every_row_is_unique_and_within_the_drivers_limits(struct kunit *test)
{
	const struct mtxorb_model *row;
	unsigned int i;

	for (i = 0; (row = mtxorb_model_at(i)); i++) {
		bool graphic = row->family == MTXORB_FAMILY_GRAPHIC;
		u8 version = row->since ? row->since : LATER;

		KUNIT_EXPECT_PTR_EQ(test, mtxorb_model_by_name(row->name), row);
		KUNIT_EXPECT_LT(test, strlen(row->name), MTXORB_MODEL_NAME_SIZE);
		if (row->type)
			KUNIT_EXPECT_PTR_EQ(test, answering(row->type, version), row);
		KUNIT_EXPECT_EQ(test, mtxorb_type_is_graphic(row->type), graphic);
		KUNIT_EXPECT_EQ(test, !row->columns, !row->rows);
		KUNIT_EXPECT_TRUE(test, row->columns <= MTXORB_MAX_COLUMNS &&
				  row->rows <= 8 &&
				  (graphic || row->columns * row->rows <= MTXORB_CMD_MAX_ARGS));
		KUNIT_EXPECT_LT(test, row->keys, BIT(MTXORB_KEYS));
		KUNIT_EXPECT_LE(test, row->outputs, MTXORB_MAX_OUTPUTS);
		KUNIT_EXPECT_TRUE(test, row->pwms <= row->outputs && row->pwms <= MTXORB_MAX_PWMS);
		KUNIT_EXPECT_LE(test, row->fans, row->pwms);
		KUNIT_EXPECT_FALSE(test, mtxorb_model_has(row, MTXORB_LCD) &&
				   mtxorb_model_has(row, MTXORB_VFD));
	}
	KUNIT_EXPECT_GT(test, i, 5);
}

static void early_graphic_and_reassigned_types_name_no_model(struct kunit *test)
{
	static const u8 types[] = { 0x00, 0x03, 0x04, 0x10, 0x12, 0x13, 0x15, 0x1e, 0x2a, 0x32 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(types); i++)
		KUNIT_EXPECT_NULL(test, answering(types[i], EARLY));
	KUNIT_EXPECT_NULL(test, mtxorb_model_by_name("lk204"));
}

static bool accepts(struct kunit *test, const char *name, u8 type, u8 version)
{
	return mtxorb_model_accepts(named(test, name),
				    &(struct mtxorb_identity){ true, type, version });
}

static void a_name_must_agree_with_the_answer(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, accepts(test, "lk402-12", 0x33, EARLY));
	KUNIT_EXPECT_FALSE(test, accepts(test, "lk402-12", 0x38, EARLY));
	KUNIT_EXPECT_FALSE(test, accepts(test, "lk402-12", 0, EARLY));
	KUNIT_EXPECT_TRUE(test, accepts(test, "lcd2021", 0x03, EARLY));
	KUNIT_EXPECT_TRUE(test, accepts(test, MTXORB_GENERIC, 0x7f, EARLY));

	/* An owner can hardly tell the A from the older board. */
	KUNIT_EXPECT_TRUE(test, accepts(test, "glk19264a-7t-1u", 0x2a, LATER));
	KUNIT_EXPECT_TRUE(test, accepts(test, "glk19264-7t-1u", 0x2a, 0x86));
	KUNIT_EXPECT_FALSE(test, accepts(test, "glk12232-25", 0x22, 0x4f));
	KUNIT_EXPECT_FALSE(test, accepts(test, "glk12232-25", 0x22, 0xff));
}

static void a_later_or_silent_board_gets_no_reused_opcode(struct kunit *test)
{
	static const u8 versions[] = { SILENT, 0x50, LATER };
	const struct mtxorb_model *row;
	unsigned int i, j;

	for (i = 0; (row = mtxorb_model_at(i)); i++) {
		for (j = 0; j < ARRAY_SIZE(versions); j++) {
			const struct fitted *fitted = fit(row, row->type, versions[j]);

			KUNIT_EXPECT_FALSE_MSG(test, fitted->model.pwms || fitted->model.fans ||
					       keeps(row, versions[j], MTXORB_CMD_W1_SEARCH) ||
					       keeps(row, versions[j],
						     MTXORB_CMD_SAVE_SERIAL_NUMBER),
					       "%s %02x", row->name, versions[j]);
		}
		KUNIT_EXPECT_FALSE(test, keeps(row, SILENT, MTXORB_CMD_SAVE_BAUD));
	}
	KUNIT_EXPECT_EQ(test, fit(named(test, "lcd4041"), 0x07, LATER)->model.outputs, 0);
}

static void an_early_board_keeps_what_its_firmware_has(struct kunit *test)
{
	const struct mtxorb_model *row = named(test, "lk204-24-usb");

	KUNIT_EXPECT_EQ(test, fit(row, row->type, EARLY)->model.features & row->features,
			row->features);
	KUNIT_EXPECT_EQ(test, fit(row, row->type, 0x10)->model.fans, 4);
	KUNIT_EXPECT_TRUE(test, keeps(row, EARLY, MTXORB_CMD_PWM_FREQUENCY));
	KUNIT_EXPECT_FALSE(test, keeps(row, 0x10, MTXORB_CMD_PWM_FREQUENCY));
}

static void blank_memory_is_early_firmware(struct kunit *test)
{
	const struct mtxorb_model *row = named(test, "lk202-24-usb");

	KUNIT_EXPECT_EQ(test, fit(row, row->type, 0xff)->model.fans, 3);
	KUNIT_EXPECT_FALSE(test, keeps(row, 0xff, MTXORB_CMD_PWM_FREQUENCY));
	KUNIT_EXPECT_FALSE(test, keeps(row, 0x20, MTXORB_CMD_PWM_FREQUENCY));
	KUNIT_EXPECT_TRUE(test, keeps(row, 0x21, MTXORB_CMD_PWM_FREQUENCY));
}

static void no_family_can_lock_an_owner_out(struct kunit *test)
{
	static const u8 forbidden[] = { 0x4c, 0x9d, 0xa4, 0xca, 0xcb, 0xd1, 0xd5, 0xfd };
	struct mtxorb_cmdset cmds;
	unsigned int family, id;

	for (family = MTXORB_FAMILY_EARLY; family < MTXORB_NR_FAMILIES; family++) {
		mtxorb_cmdset_init(&cmds, family);
		for (id = 0; id < MTXORB_NR_CMDS; id++) {
			const struct mtxorb_cmd *cmd = &cmds.cmds[id];

			KUNIT_EXPECT_NULL(test, memchr(forbidden, cmd->opcode, sizeof(forbidden)));
			if (cmd->flags & MTXORB_CMD_STORED)
				KUNIT_EXPECT_TRUE(test,
						  mtxorb_cmdset_is_harmful(&cmds, cmd->opcode));
		}
	}
}

static void remember_is_known_wherever_it_may_be_on(struct kunit *test)
{
	const struct mtxorb_model *generic = named(test, MTXORB_GENERIC);
	enum mtxorb_cmd_id off = MTXORB_CMD_REMEMBER_OFF;

	KUNIT_EXPECT_FALSE(test, keeps(named(test, "lk402-12"), EARLY, off));
	KUNIT_EXPECT_TRUE(test, keeps(named(test, "lk402-12"), LATER, off));
	KUNIT_EXPECT_TRUE(test, mtxorb_cmdset_has(&fit(generic, 0x38, EARLY)->cmds, off));
	KUNIT_EXPECT_FALSE(test, mtxorb_cmdset_has(&fit(generic, 0x33, EARLY)->cmds, off));
}

static void baud_codes_depend_on_the_boards_age(struct kunit *test)
{
	const struct mtxorb_model *row = named(test, "lk402-12");
	const struct mtxorb_cmdset *cmds = &fit(row, row->type, EARLY)->cmds;

	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 1200), 0xff);
	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 19200), 0x0f);
	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 115200), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 0), -EINVAL);

	cmds = &fit(row, row->type, LATER)->cmds;
	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 19200), 0x33);
	KUNIT_EXPECT_EQ(test, mtxorb_cmdset_baud_code(cmds, 115200), 0x08);
}

static void the_encoder_sends_only_what_the_display_has(struct kunit *test)
{
	const struct mtxorb_cmdset *cmds = &fit(named(test, "lcd4041"), 0x07, EARLY)->cmds;
	const u8 args[] = { 1, 2 };
	u8 buf[MTXORB_CMD_MAX_LEN];

	KUNIT_EXPECT_EQ(test, mtxorb_cmd_encode(cmds, MTXORB_CMD_GOTO, args, 2, buf), 4);
	KUNIT_EXPECT_EQ(test, memcmp(buf, "\xfe\x47\1\2", 4), 0);
	KUNIT_EXPECT_EQ(test, mtxorb_cmd_encode(cmds, MTXORB_CMD_GOTO, args, 1, buf), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtxorb_cmd_encode(cmds, MTXORB_CMD_PWM, args, 2, buf), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtxorb_cmd_encode(cmds, MTXORB_CMD_GPO_ON, args, 1, buf), 2);
	KUNIT_EXPECT_EQ(test, mtxorb_cmd_len(cmds, MTXORB_CMD_SAVE_SCREEN), 2 + 160);
}

static bool scrolls(struct kunit *test, const char *name, u8 version)
{
	const struct mtxorb_model *row = named(test, name);

	return mtxorb_model_scrolls_reliably(&fit(row, row->type, version)->model);
}

static void only_firmware_that_is_known_to_scroll_does_so(struct kunit *test)
{
	const struct mtxorb_model *row;
	unsigned int i;

	for (i = 0; (row = mtxorb_model_at(i)); i++) {
		if (!row->pwms)
			continue;
		KUNIT_EXPECT_FALSE_MSG(test, scrolls(test, row->name, EARLY), "%s", row->name);
		KUNIT_EXPECT_FALSE_MSG(test, scrolls(test, row->name, LATER), "%s", row->name);
	}

	KUNIT_EXPECT_FALSE(test, scrolls(test, "lcd4041", EARLY));
	KUNIT_EXPECT_TRUE(test, scrolls(test, "lcd4041", LATER));
	KUNIT_EXPECT_TRUE(test, scrolls(test, "lcd2041", EARLY));
	KUNIT_EXPECT_TRUE(test, scrolls(test, "lk204-25", SILENT));
	KUNIT_EXPECT_TRUE(test, scrolls(test, "lk204-25-usb", LATER));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_five_models_are_as_in_their_manuals),
	KUNIT_CASE(every_row_is_unique_and_within_the_drivers_limits),
	KUNIT_CASE(early_graphic_and_reassigned_types_name_no_model),
	KUNIT_CASE(a_name_must_agree_with_the_answer),
	KUNIT_CASE(a_later_or_silent_board_gets_no_reused_opcode),
	KUNIT_CASE(an_early_board_keeps_what_its_firmware_has),
	KUNIT_CASE(blank_memory_is_early_firmware),
	KUNIT_CASE(no_family_can_lock_an_owner_out),
	KUNIT_CASE(remember_is_known_wherever_it_may_be_on),
	KUNIT_CASE(baud_codes_depend_on_the_boards_age),
	KUNIT_CASE(the_encoder_sends_only_what_the_display_has),
	KUNIT_CASE(only_firmware_that_is_known_to_scroll_does_so),
	{}
};

static struct kunit_suite suite = {
	.name = "mtxorb-model",
	.test_cases = cases,
};

kunit_test_suite(suite);
