# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for mtxorbctl(1).

_mtxorbctl_words() {
	local command=$1 previous=$2 current=$3 displays
	displays=$(mtxorbctl list 2>/dev/null | cut -d' ' -f1)

	case $command:$previous in
	# "make install" fills this in from the driver's table.
	attach:--model) echo @MODELS@ ;;
	attach:--baud) echo auto 1200 2400 4800 9600 14400 19200 28800 38400 57600 76800 115200 ;;
	attach:--size) echo 8x2 16x2 20x2 20x4 24x6 40x2 40x4 ;;
	attach:*)
		echo --model --size --baud --foreground
		[[ $current == -* ]] || compgen -G '/dev/tty[A-Za-z]*'
		;;
	detach:detach | show:show | apply:apply | splash:splash | save:save) echo "$displays" ;;
	*:--for | *:--speed | *:--timeout | *:--title | *:--number | *:--turn) ;;
	panel:--dir) compgen -d -- "$current" ;;
	panel:*) echo --dir --turn "$displays" ;;
	status:--size) echo 8x2 16x2 20x2 20x4 32x8 40x2 40x4 40x8 ;;
	status:*) echo --size overview host load network disks arrays sensors units uptime ;;
	alert:--id) ;;
	alert:--clear) mtxorbctl alert --list 2>/dev/null | cut -f1 | grep -x '[[:alnum:]@._/-]*' ;;
	alert:*) echo --id --critical --clear --list ;;
	menu:*) echo --title --timeout "$displays" ;;
	confirm:* | getkey:*) echo --timeout "$displays" ;;
	input:*) echo --ipv4 --number --pin --timeout "$displays" ;;
	learn-keys:*) echo --keep --timeout "$displays" ;;
	print:*)
		echo --center --scroll --speed --for --until-key --follow
		[[ $previous != print && $previous != --* && $previous != [0-9]* ]] || echo "$displays"
		;;
	image:--at) ;;
	image:*)
		[[ $current != -* ]] || echo --at --for
		[[ $previous != image && $previous != [0-9]* ]] || echo "$displays"
		;;
	set:set | set:--keep) echo --keep "$displays" ;;
	set:font) echo auto a00 european vfd ascii ;;
	set:mode) echo text raw ;;
	set:panel) echo yes no ;;
	set:led_*) echo on off heartbeat ;;
	set:pin_mode) echo keypad gpo ;;
	set:*)
		printf '%s= ' backlight_color backlight_timeout bridge brightness brightness_inverted \
			contrast debounce_ms flow_control font hardware_scroll keymap mode pin_mode \
			pwm_base_frequency refresh refresh_interval shutdown_message \
			bridge_scroll bridge_store bridge_wrap fan_watchdog key_codes panel pwm{1..4} \
			led_backlight led_keypad led_{green,red}_{1..3} leds_inverted \
			panel_{dim,disks,night,turn}
		;;
	save:*) echo contrast brightness glyphs outputs pwm_base_frequency settings ;;
	selftest:*) echo --outputs "$displays" ;;
	bridge:--link) compgen -f -- "$current" ;;
	bridge:*) echo --link --outputs --store --foreground --unit --all "$displays" ;;
	esac
}

_mtxorbctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local words="attach detach list show print image set apply splash save selftest bridge"
	words+=" menu confirm input getkey learn-keys panel status alert --help --version"

	# Bash splits --model=value at the sign.
	if [[ $current == = ]]; then
		current=
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	fi
	((COMP_CWORD == 1)) || words=$(_mtxorbctl_words "${COMP_WORDS[1]}" "$previous" "$current")
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
	if [[ ${COMP_WORDS[1]} == image ]]; then compopt -o default 2>/dev/null || true; fi
	if [[ ${COMPREPLY[0]:-} == *= ]]; then compopt -o nospace 2>/dev/null || true; fi
}

complete -F _mtxorbctl mtxorbctl
