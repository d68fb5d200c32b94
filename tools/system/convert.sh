#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Converts the owner's text files to UTF-8, since mtxorbctl before 0.4.0 also read
# UTF-16 and Windows-1252. Installing runs this.
#
#   convert FOLDER ORIGINALS
#
# Each original goes under ORIGINALS first. That is outside FOLDER, so nothing reads it
# as a setting or runs it. A file whose original is there is never converted again.
set -eu
export LC_ALL=C

# No text for a display is longer.
LARGEST=1048576

say() { printf 'mtxorb: %s\n' "$*"; }

# Prints the encoding of a file that is UTF-16. Without a byte order mark, the zeros in
# every other byte tell it. A few zeros, or a run of them, are only damage.
utf16_of() {
	od -An -v -tu1 "$1" | awk '
		function mostly(high) {
			return !byte[high] && byte[1 - high] &&
				zeros[high] > 1 + int(size / 32) + 2 * zeros[1 - high]
		}
		BEGIN { size = 0 }
		{
			for (i = 1; i <= NF; i++) {
				if (size < 2) byte[size] = $i + 0
				if ($i == 0) zeros[size % 2]++
				size++
			}
		}
		END {
			if ((byte[0] == 255 && byte[1] == 254) || mostly(1)) print "UTF-16LE"
			else if ((byte[0] == 254 && byte[1] == 255) || mostly(0)) print "UTF-16BE"
		}'
}

# Several editors may have written one file, so each line has an encoding of its own.
from_windows_1252() {
	# The added newline lets awk see whether the file ended in one.
	{ cat; echo; } | awk '
		# Letters of Windows-1252 can pass for one of UTF-8 by chance, above all a sharp s
		# before a quote. So the majority decides. In a tie, a bad byte at the end of the
		# value is UTF-8 that was cut within a letter, and converting would garble the rest.
		function is_windows_1252(line,    good, bad) {
			gsub(/\337[\200-\277]/, "x", line)
			good = gsub(/[\302-\336][\200-\277]/, "x", line)
			good += gsub(/[\340-\357][\200-\277][\200-\277]/, "x", line)
			good += gsub(/[\360-\364][\200-\277][\200-\277][\200-\277]/, "x", line)
			bad = gsub(/[\200-\377]+/, "\377", line)
			if (good != bad) return bad > good
			return bad && line !~ /\377["\047 \t]*([#;][^\377]*)?$/
		}
		function converted(line,    i, letter, text) {
			for (i = 1; i <= length(line); i++) {
				letter = substr(line, i, 1)
				if (letter in utf8) letter = utf8[letter]
				text = text letter
			}
			return text
		}
		# The five bytes that Windows-1252 lacks stay as they are.
		BEGIN {
			for (code = 128; code < 256; code++) bytes = bytes sprintf("\\%o\\n", code)
			iconv = "printf \047" bytes "\047 | iconv -c -f WINDOWS-1252 -t UTF-8"
			for (code = 128; (iconv | getline letter) > 0; code++)
				if (letter != "") utf8[sprintf("%c", code)] = letter
		}
		{
			if (NR > 1) printf "\n"
			count = split($0, lines, "\r")
			for (n = 1; n <= count; n++) {
				if (n > 1) printf "\r"
				if (is_windows_1252(lines[n])) lines[n] = converted(lines[n])
				printf "%s", lines[n]
			}
		}'
}

count_of() { tr -cd "$1" <"$2" | wc -c; }

# Text may have line ends, escape sequences and the glyph codes, but no other control character.
has_controls() { [ "$(count_of '\000\016-\031\034-\037\177' "$1")" != 0 ]; }

# A picture has few control characters by chance, and a program may declare its own encoding.
has_own_format() { head -n 2 "$1" | grep -aEq '^P[456]([[:space:]]|$)|^#.*coding[:=]'; }

# Prints the file as UTF-8. Fails if it is no text.
as_utf8() {
	size=$(wc -c <"$1")
	encoding=$(utf16_of "$1")
	if [ -n "$encoding" ]; then
		# -c leaves half a character out, and iconv then reports a failure.
		iconv -c -f "$encoding" -t UTF-8 <"$1" >"$work/wide" 2>/dev/null || true
		[ -s "$work/wide" ] && ! has_controls "$work/wide" && cat "$work/wide"
	elif iconv -f UTF-8 -t UTF-8 <"$1" >/dev/null 2>&1; then
		cat "$1"
	elif [ "${1%.conf}" != "$1" ]; then
		# A stray zero costs a file of settings one line. awk needs another bad byte for it.
		[ "$(count_of '\000' "$1")" -le $((1 + size / 3)) ] &&
			tr '\000' '\201' <"$1" | from_windows_1252
	else
		! has_controls "$1" && ! has_own_format "$1" && from_windows_1252 <"$1"
	fi
}

# Leaves the file's new content in $work/text, and succeeds if that differs.
needs_converting() {
	[ "$(wc -c <"$1")" -le $LARGEST ] && as_utf8 "$1" >"$work/text" && ! cmp -s "$1" "$work/text"
}

# The new file is made where only we can write, with the old one's owner and mode.
replace() {
	(umask 077 && mkdir -p "${2%/*}") &&
		cp -a "$1" "$2" && [ ! -L "$2" ] &&
		cp -a "$2" "$work/new" && cat "$work/text" >"$work/new" &&
		mv -fT "$work/new" "$1"
}

convert_file() {
	original=$originals/${1#"$folder"/}
	if [ -e "$original" ] || ! needs_converting "$1"; then return; fi

	if [ -L "$1" ]; then
		case $(realpath "$1") in "$(realpath "$folder")"/*) return ;; esac
		say "$1 is a link to a file that is not UTF-8. Convert that file with iconv."
	elif replace "$1" "$original"; then
		say "$1 is now UTF-8. The original is $original."
	else
		say "$1 is not UTF-8, and could not be replaced. Convert it with iconv."
	fi
}

# Hidden files, such as those of git, are not ours.
convert_folder() {
	for path in "$1"/*; do
		if [ -d "$path" ] && [ ! -L "$path" ]; then
			convert_folder "$path"
		elif [ -f "$path" ]; then
			convert_file "$path"
		fi
	done
}

if [ $# != 2 ]; then
	echo "usage: $0 FOLDER ORIGINALS" >&2
	exit 2
fi
folder=$1 originals=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
convert_folder "$folder"
