// SPDX-License-Identifier: GPL-2.0
/*
 * Letters with accents: which letter and which accent each has. A Latin one is
 * drawn from those two parts, which spares a bitmap for each of them.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "strip.h"

#define LATIN_FIRST		0x00c0
#define MORE_LATIN_FIRST	0x1e00

#define ACCENT_ROWS		2
#define SHORT_LETTER_ROWS	5

/* Some of Unicode's combining accents */
#define GRAVE			0x0300
#define ACUTE			0x0301
#define BREVE			0x0306
#define DIAERESIS		0x0308

/* The plain letter of each character from LATIN_FIRST on */
static const char latin_letters[] =
	/* ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß  U+00C0 */
	  "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPs"
	/* àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ  U+00E0 */
	  "aaaaaaaceeeeiiiidnooooo/ouuuuypy"
	/* ĀāĂăĄąĆćĈĉĊċČčĎďĐđĒēĔĕĖėĘęĚěĜĝĞğ  U+0100 */
	  "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"
	/* ĠġĢģĤĥĦħĨĩĪīĬĭĮįİıĲĳĴĵĶķĸĹĺĻļĽľĿ  U+0120 */
	  "GgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL"
	/* ŀŁłŃńŅņŇňŉŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞş  U+0140 */
	  "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSs"
	/* ŠšŢţŤťŦŧŨũŪūŬŭŮůŰűŲųŴŵŶŷŸŹźŻżŽžſ  U+0160 */
	  "SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs"
	/* ƀƁƂƃƄƅƆƇƈƉƊƋƌƍƎƏƐƑƒƓƔƕƖƗƘƙƚƛƜƝƞƟ  U+0180 */
	  "bBBbBbOCcDDDddEEEFfGGhIIKkllMNnO"
	/* ƠơƢƣƤƥƦƧƨƩƪƫƬƭƮƯưƱƲƳƴƵƶƷƸƹƺƻƼƽƾƿ  U+01A0 */
	  "OoOoPpRZzSstTtTUuUVYyZzZZzzzSsqw"
	/* ǀǁǂǃǄǅǆǇǈǉǊǋǌǍǎǏǐǑǒǓǔǕǖǗǘǙǚǛǜǝǞǟ  U+01C0 */
	  "qqqqDDdLLlNNnAaIiOoUuUuUuUuUueAa"
	/* ǠǡǢǣǤǥǦǧǨǩǪǫǬǭǮǯǰǱǲǳǴǵǶǷǸǹǺǻǼǽǾǿ  U+01E0 */
	  "AaAaGgGgKkOoOoZzjDDdGgHWNnAaAaOo"
	/* ȀȁȂȃȄȅȆȇȈȉȊȋȌȍȎȏȐȑȒȓȔȕȖȗȘșȚțȜȝȞȟ  U+0200 */
	  "AaAaEeEeIiIiOoOoRrRrUuUuSsTtGgHh"
	/* ȠȡȢȣȤȥȦȧȨȩȪȫȬȭȮȯȰȱȲȳȴȵȶȷȸȹȺȻȼȽȾȿ  U+0220 */
	  "NdOoZzAaEeOoOoOoOoYylntjdqACcLTs"
	/* ɀɁɂɃɄɅɆɇɈɉɊɋɌɍɎɏɐɑɒɓɔɕɖɗɘəɚɛɜɝɞɟ  U+0240 */
	  "zQqBUVEeJjQqRrYyaaabocddeeeeeeej"
	/* ɠɡɢɣɤɥɦɧɨɩɪɫɬɭɮɯɰɱɲɳɴɵɶɷɸɹɺɻɼɽɾɿ  U+0260 */
	  "ggggghhhiiillllmmmnnnooofrrrrrrr"
	/* ʀʁʂʃʄʅʆʇʈʉʊʋʌʍʎʏʐʑʒʓʔʕʖʗʘʙʚʛʜʝʞʟ  U+0280 */
	  "rrssjssttuuvvwyyzzzzqqqcqbeghjkl"
	/* ʠʡʢʣʤʥʦʧʨʩʪʫʬʭʮʯ  U+02A0 */
	  "qqqdddtttfllwwhh";

/* The accent of the common ones, as its sign in accents[]. A blank is none that we draw. */
static const char latin_accents[sizeof(latin_letters)] =
	/* ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß  U+00C0 */
	  "`'^~:o ,`'^:`'^: ~`'^~:  `'^:'  "
	/* àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ  U+00E0 */
	  "`'^~:o ,`'^:`'^: ~`'^~:  `'^:' :"
	/* ĀāĂăĄąĆćĈĉĊċČčĎďĐđĒēĔĕĖėĘęĚěĜĝĞğ  U+0100 */
	  "--uu;;''^^..vvvv  --uu..;;vv^^uu"
	/* ĠġĢģĤĥĦħĨĩĪīĬĭĮįİıĲĳĴĵĶķĸĹĺĻļĽľĿ  U+0120 */
	  "..,,^^  ~~--uu;;.   ^^,, '',,vv "
	/* ŀŁłŃńŅņŇňŉŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞş  U+0140 */
	  "   '',,vv   --uu==  '',,vv''^^,,"
	/* ŠšŢţŤťŦŧŨũŪūŬŭŮůŰűŲųŴŵŶŷŸŹźŻżŽžſ  U+0160 */
	  "vv,,vv  ~~--uuoo==;;^^^^:''..vv ";

/* The plain letters from MORE_LATIN_FIRST on, among them those of Vietnamese */
static const char more_latin_letters[] =
	/* ḀḁḂḃḄḅḆḇḈḉḊḋḌḍḎḏ  U+1E00 */
	  "AaBbBbBbCcDdDdDd"
	/* ḐḑḒḓḔḕḖḗḘḙḚḛḜḝḞḟ  U+1E10 */
	  "DdDdEeEeEeEeEeFf"
	/* ḠḡḢḣḤḥḦḧḨḩḪḫḬḭḮḯ  U+1E20 */
	  "GgHhHhHhHhHhIiIi"
	/* ḰḱḲḳḴḵḶḷḸḹḺḻḼḽḾḿ  U+1E30 */
	  "KkKkKkLlLlLlLlMm"
	/* ṀṁṂṃṄṅṆṇṈṉṊṋṌṍṎṏ  U+1E40 */
	  "MmMmNnNnNnNnOoOo"
	/* ṐṑṒṓṔṕṖṗṘṙṚṛṜṝṞṟ  U+1E50 */
	  "OoOoPpPpRrRrRrRr"
	/* ṠṡṢṣṤṥṦṧṨṩṪṫṬṭṮṯ  U+1E60 */
	  "SsSsSsSsSsTtTtTt"
	/* ṰṱṲṳṴṵṶṷṸṹṺṻṼṽṾṿ  U+1E70 */
	  "TtUuUuUuUuUuVvVv"
	/* ẀẁẂẃẄẅẆẇẈẉẊẋẌẍẎẏ  U+1E80 */
	  "WwWwWwWwWwXxXxYy"
	/* ẐẑẒẓẔẕẖẗẘẙẚẛẜẝẞẟ  U+1E90 */
	  "ZzZzZzhtwyasssSd"
	/* ẠạẢảẤấẦầẨẩẪẫẬậẮắ  U+1EA0 */
	  "AaAaAaAaAaAaAaAa"
	/* ẰằẲẳẴẵẶặẸẹẺẻẼẽẾế  U+1EB0 */
	  "AaAaAaAaEeEeEeEe"
	/* ỀềỂểỄễỆệỈỉỊịỌọỎỏ  U+1EC0 */
	  "EeEeEeEeIiIiOoOo"
	/* ỐốỒồỔổỖỗỘộỚớỜờỞở  U+1ED0 */
	  "OoOoOoOoOoOoOoOo"
	/* ỠỡỢợỤụỦủỨứỪừỬửỮữ  U+1EE0 */
	  "OoOoUuUuUuUuUuUu"
	/* ỰựỲỳỴỵỶỷỸỹỺỻỼỽỾỿ  U+1EF0 */
	  "UuYyYyYyYyLlVvYy";

#define LATIN_COUNT		(sizeof(latin_letters) - 1)
#define MORE_LATIN_COUNT	(sizeof(more_latin_letters) - 1)

static const struct mtxorb_strip short_letters[] = {
#include "short_letters.def"
};

enum accent_place {
	ABOVE,
	BELOW,
};

struct accent {
	u16 ch;		/* the combining character */
	char sign;	/* what stands for it in latin_accents[] */
	enum accent_place place;
	u8 rows[ACCENT_ROWS];
};

static const struct accent accents[] = {
	{ 0x0300, '`',  ABOVE,	{ _X___,	/* grave */
				  __X__ } },
	{ 0x0301, '\'', ABOVE,	{ ___X_,	/* acute */
				  __X__ } },
	{ 0x0302, '^',  ABOVE,	{ __X__,	/* circumflex */
				  _X_X_ } },
	{ 0x0303, '~',  ABOVE,	{ _XX_X,	/* tilde */
				  X_XX_ } },
	{ 0x0304, '-',  ABOVE,	{ _XXX_,	/* macron */
				  _____ } },
	{ 0x0306, 'u',  ABOVE,	{ X___X,	/* breve */
				  _XXX_ } },
	{ 0x0307, '.',  ABOVE,	{ __X__,	/* dot */
				  _____ } },
	{ 0x0308, ':',  ABOVE,	{ _X_X_,	/* diaeresis */
				  _____ } },
	{ 0x030a, 'o',  ABOVE,	{ _XXX_,	/* ring */
				  _X_X_ } },
	{ 0x030b, '=',  ABOVE,	{ _X__X,	/* double acute */
				  X__X_ } },
	{ 0x030c, 'v',  ABOVE,	{ _X_X_,	/* caron */
				  __X__ } },
	{ 0x0327, ',',  BELOW,	{ __X__,	/* cedilla */
				  _XX__ } },
	{ 0x0328, ';',  BELOW,	{ ___X_,	/* ogonek */
				  ___XX } },
};

/* Greek and Cyrillic letters with an accent. Each has a bitmap of its own. */
static const struct composition {
	u16 composed, letter, accent;
} compositions[] = {
	{ 0x0386, 0x0391, ACUTE },	/* Ά */
	{ 0x0388, 0x0395, ACUTE },	/* Έ */
	{ 0x0389, 0x0397, ACUTE },	/* Ή */
	{ 0x038a, 0x0399, ACUTE },	/* Ί */
	{ 0x038c, 0x039f, ACUTE },	/* Ό */
	{ 0x038e, 0x03a5, ACUTE },	/* Ύ */
	{ 0x038f, 0x03a9, ACUTE },	/* Ώ */
	{ 0x0390, 0x03ca, ACUTE },	/* ΐ */
	{ 0x03aa, 0x0399, DIAERESIS },	/* Ϊ */
	{ 0x03ab, 0x03a5, DIAERESIS },	/* Ϋ */
	{ 0x03ac, 0x03b1, ACUTE },	/* ά */
	{ 0x03ad, 0x03b5, ACUTE },	/* έ */
	{ 0x03ae, 0x03b7, ACUTE },	/* ή */
	{ 0x03af, 0x03b9, ACUTE },	/* ί */
	{ 0x03b0, 0x03cb, ACUTE },	/* ΰ */
	{ 0x03ca, 0x03b9, DIAERESIS },	/* ϊ */
	{ 0x03cb, 0x03c5, DIAERESIS },	/* ϋ */
	{ 0x03cc, 0x03bf, ACUTE },	/* ό */
	{ 0x03cd, 0x03c5, ACUTE },	/* ύ */
	{ 0x03ce, 0x03c9, ACUTE },	/* ώ */
	{ 0x0400, 0x0415, GRAVE },	/* Ѐ */
	{ 0x0401, 0x0415, DIAERESIS },	/* Ё */
	{ 0x0403, 0x0413, ACUTE },	/* Ѓ */
	{ 0x0407, 0x0406, DIAERESIS },	/* Ї */
	{ 0x040c, 0x041a, ACUTE },	/* Ќ */
	{ 0x040d, 0x0418, GRAVE },	/* Ѝ */
	{ 0x040e, 0x0423, BREVE },	/* Ў */
	{ 0x0419, 0x0418, BREVE },	/* Й */
	{ 0x0439, 0x0438, BREVE },	/* й */
	{ 0x0450, 0x0435, GRAVE },	/* ѐ */
	{ 0x0451, 0x0435, DIAERESIS },	/* ё */
	{ 0x0453, 0x0433, ACUTE },	/* ѓ */
	{ 0x0457, 0x0456, DIAERESIS },	/* ї */
	{ 0x045c, 0x043a, ACUTE },	/* ќ */
	{ 0x045d, 0x0438, GRAVE },	/* ѝ */
	{ 0x045e, 0x0443, BREVE },	/* ў */
};

static bool is_latin(u32 ch)
{
	return ch >= LATIN_FIRST && ch < LATIN_FIRST + LATIN_COUNT;
}

static const struct accent *accent_by_sign(char sign)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(accents); i++)
		if (accents[i].sign == sign)
			return &accents[i];
	return NULL;
}

static const struct accent *accent_by_char(u32 ch)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(accents); i++)
		if (accents[i].ch == ch)
			return &accents[i];
	return NULL;
}

/* The Latin letter @ch without its accent, or 0 if @ch is no such letter. */
u8 mtxorb_accent_remove(u32 ch)
{
	if (is_latin(ch))
		return latin_letters[ch - LATIN_FIRST];
	if (ch >= MORE_LATIN_FIRST && ch < MORE_LATIN_FIRST + MORE_LATIN_COUNT)
		return more_latin_letters[ch - MORE_LATIN_FIRST];
	return 0;
}

/* Draws the Latin letter @ch into the blank @rows, or returns false if a part is missing. */
bool mtxorb_accent_draw(u32 ch, u8 *rows)
{
	const struct accent *accent;
	u8 letter[MTXORB_GLYPH_ROWS];

	if (!is_latin(ch))
		return false;

	accent = accent_by_sign(latin_accents[ch - LATIN_FIRST]);
	if (!accent)
		return false;

	if (!mtxorb_strips_draw(short_letters, ARRAY_SIZE(short_letters),
				latin_letters[ch - LATIN_FIRST], letter))
		return false;

	if (accent->place == ABOVE) {
		/* The last row stays blank, as under any other letter. */
		memcpy(rows, accent->rows, ACCENT_ROWS);
		memcpy(rows + ACCENT_ROWS, letter, SHORT_LETTER_ROWS);
	} else {
		/* The letter stands one row higher, so that the accent fits. */
		memcpy(rows + 1, letter, SHORT_LETTER_ROWS);
		memcpy(rows + 1 + SHORT_LETTER_ROWS, accent->rows, ACCENT_ROWS);
	}
	return true;
}

/* The one character for a @letter and a @combining accent, or 0 if we know none. */
u32 mtxorb_accent_compose(u32 letter, u32 combining)
{
	const struct accent *accent;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(compositions); i++)
		if (compositions[i].letter == letter && compositions[i].accent == combining)
			return compositions[i].composed;

	accent = accent_by_char(combining);
	if (!accent)
		return 0;

	for (i = 0; i < LATIN_COUNT; i++)
		if (latin_letters[i] == letter && latin_accents[i] == accent->sign)
			return LATIN_FIRST + i;
	return 0;
}
