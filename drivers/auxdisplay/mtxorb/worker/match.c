// SPDX-License-Identifier: GPL-2.0
/* The first request: finds the model from its name, from the display's answer, or from both. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/err.h>
#include <linux/printk.h>
#include <linux/string.h>

#include "worker.h"

/* Every display with more rows has a model of its own. */
#define MAX_GIVEN_ROWS	4
/* No display that draws bitmaps is slower, and there the padding for one would take too long. */
#define MIN_BITMAP_BAUD	9600

static int mtxorb_check_size(const struct mtxorb_link *link, const struct mtxorb_model *model,
			     const struct mtxorb_match *match)
{
	if (model->columns) {
		if ((!match->columns || match->columns == model->columns) &&
		    (!match->rows || match->rows == model->rows))
			return 0;

		pr_err("%s: the %s is %ux%u, not %ux%u: leave the size out\n", link->name,
		       model->name, model->columns, model->rows, match->columns, match->rows);
		return -EINVAL;
	}

	if (match->columns >= 1 && match->columns <= MTXORB_MAX_COLUMNS &&
	    match->rows >= 1 && match->rows <= MAX_GIVEN_ROWS)
		return 0;

	pr_err("%s: the model %s needs a size from 1x1 to %ux%u: pass --size, or set display-width-chars and display-height-chars\n",
	       link->name, model->name, MTXORB_MAX_COLUMNS, MAX_GIVEN_ROWS);
	return -EINVAL;
}

static const struct mtxorb_model *mtxorb_named_model(const struct mtxorb_link *link,
						     const struct mtxorb_match *match)
{
	const struct mtxorb_model *model = mtxorb_model_by_name(match->model);

	if (!model) {
		pr_err("%s: no model is called %*pE: /sys/module/mtxorb/parameters/models has the names\n",
		       link->name, (int)strlen(match->model), match->model);
		return ERR_PTR(-ENOENT);
	}

	if (link->is_i2c && mtxorb_model_has(model, MTXORB_NO_I2C)) {
		pr_err("%s: the %s has no I2C port: attach it with mtxorbctl\n", link->name,
		       model->name);
		return ERR_PTR(-EINVAL);
	}

	if (mtxorb_check_size(link, model, match))
		return ERR_PTR(-EINVAL);
	return model;
}

/* Checks the display's answer against the model that was @named, if any. */
static const struct mtxorb_model *mtxorb_match_answer(const struct mtxorb_link *link,
						      const struct mtxorb_model *named,
						      struct mtxorb_match *match)
{
	const struct mtxorb_model *found = mtxorb_model_by_identity(&match->identity);

	match->found = found ? found->name : NULL;
	if (named && mtxorb_model_accepts(named, &match->identity))
		return named;

	if (!found) {
		pr_err("%s: type 0x%02x is %s\n", link->name, match->identity.type,
		       mtxorb_match_refuse(match));
		return ERR_PTR(-EPROTONOSUPPORT);
	}

	if (named) {
		pr_err("%s: named %s, but the module answers as %s (type 0x%02x): correct the name\n",
		       link->name, named->name, found->name, match->identity.type);
		return ERR_PTR(-EMEDIUMTYPE);
	}

	if (mtxorb_check_size(link, found, match))
		return ERR_PTR(-EINVAL);
	return found;
}

static struct mtxorb_inquiry mtxorb_serial_inquiry(const struct mtxorb_link *link,
						   const struct mtxorb_model *named,
						   const struct mtxorb_match *match)
{
	struct mtxorb_inquiry inquiry = { .patience = MTXORB_ASK_THOROUGHLY };

	/* A caller that demands an answer is searching, and will try another rate next. */
	if (match->must_answer || (named && mtxorb_model_has(named, MTXORB_NO_ANSWER)))
		inquiry.patience = MTXORB_ASK_QUICKLY;

	if (named)
		inquiry.may_draw_bitmaps = mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_BITMAP);
	else
		inquiry.may_draw_bitmaps = !match->must_answer;
	if (mtxorb_port_baud(link) < MIN_BITMAP_BAUD)
		inquiry.may_draw_bitmaps = false;

	/* Without an answer, such a display would be attached with much left out, for good. */
	inquiry.outwait_noise = named && !match->must_answer;
	return inquiry;
}

static const struct mtxorb_model *mtxorb_serial_model(struct mtxorb_link *link,
						      const struct mtxorb_model *named,
						      struct mtxorb_match *match)
{
	struct mtxorb_inquiry inquiry = mtxorb_serial_inquiry(link, named, match);
	int ret;

	if (named && mtxorb_model_has(named, MTXORB_CLONE)) {
		ret = mtxorb_port_pause(link, MTXORB_CLONE_START_MS);
		if (ret)
			return ERR_PTR(ret);
		return named;
	}

	ret = mtxorb_ask_identity(link, &inquiry, &match->identity);
	if (!ret)
		return mtxorb_match_answer(link, named, match);

	if (ret == -ECOMM)
		pr_err("%s: the port takes no bytes: turn its flow control off\n", link->name);
	if (ret != -ETIMEDOUT && ret != -EPROTO)
		return ERR_PTR(ret);

	if (!named || match->must_answer) {
		pr_err("%s: %s: check the cable and the baud rate; for a module that never gives its type, pass --model to mtxorbctl attach\n",
		       link->name, ret == -EPROTO ? "the answers disagree" : "no answer");
		return ERR_PTR(ret);
	}

	if (!mtxorb_model_has(named, MTXORB_NO_ANSWER))
		pr_warn("%s: no answer, so taking it for a %s: if nothing shows, check the cable and the baud rate\n",
			link->name, named->name);
	return named;
}

static const struct mtxorb_model *mtxorb_i2c_model(struct mtxorb_link *link,
						   const struct mtxorb_model *named,
						   struct mtxorb_match *match)
{
	unsigned int startup_cells = mtxorb_model_startup_cells(named);
	const struct mtxorb_inquiry inquiry = {
		.may_draw_bitmaps = mtxorb_cmdset_has(&link->cmds, MTXORB_CMD_BITMAP),
	};
	int ret;

	/* Asking on I2C changes a setting, so we must reckon with Remember from the start. */
	link->remember = true;

	/* What a text-only model does with the queries is not known. */
	if (!named->columns)
		return named;

	/* Nothing tells whether the display is within a start-up screen. */
	mtxorb_link_request_padding(link, max_t(unsigned int, startup_cells,
						MTXORB_BLANKS_FOR_ANY_CMD),
				    startup_cells > 0);
	ret = mtxorb_ask_identity(link, &inquiry, &match->identity);
	if (ret == -ENODEV)
		return ERR_PTR(ret);
	if (ret)
		return named;

	/* A display that we refuse would otherwise stay silent on its serial port. */
	named = mtxorb_match_answer(link, named, match);
	if (IS_ERR(named))
		mtxorb_link_command(link, MTXORB_CMD_REPLIES_TO_SERIAL);
	return named;
}

static int mtxorb_identify_request(struct mtxorb_worker *worker, void *context)
{
	struct mtxorb_link *link = &worker->link;
	const struct mtxorb_model *model = NULL;
	bool i2c = link->is_i2c;
	struct mtxorb_match *match = context;

	if (match->model) {
		model = mtxorb_named_model(link, match);
		if (IS_ERR(model))
			return PTR_ERR(model);
	}

	mtxorb_model_identify_cmds(model, &link->cmds);
	if (i2c)
		model = mtxorb_i2c_model(link, model, match);
	else
		model = mtxorb_serial_model(link, model, match);
	if (IS_ERR(model))
		return PTR_ERR(model);

	worker->identity = match->identity;
	worker->model = *model;
	if (!model->columns) {
		worker->model.columns = match->columns;
		worker->model.rows = match->rows;
	}
	mtxorb_model_fit(&worker->model, &worker->identity, i2c, &link->cmds);
	if (!mtxorb_has_cmd(worker, MTXORB_CMD_REMEMBER_OFF))
		link->remember = false;
	mtxorb_window_forget(link);
	mtxorb_rx_configure(link, &worker->model, &worker->identity);
	return 0;
}

/*
 * Fills in the worker's model and identity, which takes a few seconds if the display
 * is silent. On I2C, @match must name the model. MTXORB_IOC_ATTACH has the errnos.
 * After an error, the worker may use that name until it is closed.
 */
int mtxorb_identify(struct mtxorb_worker *worker, struct mtxorb_match *match, u8 i2c_address)
{
	worker->i2c_address = i2c_address;
	return mtxorb_request_run(worker, mtxorb_identify_request, match, sizeof(*match), 0);
}
