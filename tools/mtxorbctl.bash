# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for mtxorbctl(1).

_mtxorbctl_words() {
	local command=$1 previous=$2 current=$3 displays
	displays=$(mtxorbctl list 2>/dev/null | cut -d' ' -f1)

	case $command:$previous in
	# "make install" fills this in from the driver's table.
	attach:--model) echo @MODELS@ ;;
	attach:--baud) echo auto 1200 2400 4800 9600 19200 28800 38400 57600 115200 ;;
	attach:--size) echo 8x2 16x2 20x2 20x4 24x6 40x2 40x4 ;;
	attach:*)
		echo --model --size --baud --foreground
		[[ $current == -* ]] || compgen -G '/dev/tty[A-Za-z]*'
		;;
	detach:detach | show:show | splash:splash | save:save) echo "$displays" ;;
	save:*) echo contrast brightness glyphs outputs pwm_base_frequency settings ;;
	selftest:*) echo --outputs "$displays" ;;
	esac
}

_mtxorbctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local words="attach detach list show splash save selftest --help --version"

	# Bash splits --model=value at the sign.
	if [[ $current == = ]]; then
		current=
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	fi
	((COMP_CWORD == 1)) || words=$(_mtxorbctl_words "${COMP_WORDS[1]}" "$previous" "$current")
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _mtxorbctl mtxorbctl
