# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Bash completion for spiderctl. Commands and options come from its help.

# Offers those lines of standard input that start with the word being typed.
# They are never expanded: an interface may be called anything.
_spiderctl_offer() {
	local word

	while IFS= read -r word; do
		[[ $word == "$cur"* ]] || continue
		printf -v word %q "$word"
		COMPREPLY+=("$word")
	done
}

_spiderctl_words() {
	_spiderctl_offer < <(printf '%s\n' "$@")
}

_spiderctl_commands() {
	"$1" help 2>/dev/null |
		sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'
}

_spiderctl_options() {
	{
		"$1" help
		[[ ! $2 ]] || "$1" "$2" --help
	} 2>/dev/null | sed -En 's/^ +(-., )?(--[a-z-]+).*/\2/p' | sort -u
}

# _spiderctl_links SELECTOR...
_spiderctl_links() {
	ip -brief link show "$@" 2>/dev/null | sed 's/[@ ].*//'
}

_spiderctl_nodes() {
	[[ $2 ]] || return 0
	"$1" plan --wiring "$2" 2>/dev/null |
		awk -F '\t' '$1 == "node" { print $2 }'
}

_spiderctl_argument() {
	case $command in
	'' | help) _spiderctl_offer < <(_spiderctl_commands "$1") ;;
	show) _spiderctl_words ports demands fabric fdb stats config dev ;;
	flush) _spiderctl_words fdb dev ;;
	fleet)
		[[ $prev != fleet ]] || _spiderctl_words push status
		compopt -o default 2>/dev/null
		;;
	drain | undrain)
		_spiderctl_offer < <(_spiderctl_links master "$dev")
		_spiderctl_words dev
		;;
	commit | prune | delete | monitor | metrics) _spiderctl_words dev ;;
	generate) _spiderctl_words ring grid fat-tree ;;
	trace | draw)
		_spiderctl_offer < <(_spiderctl_nodes "$1" "$file")
		[[ $file ]] || compopt -o default 2>/dev/null
		;;
	*) compopt -o default 2>/dev/null ;;
	esac
}

_spiderctl() {
	local cur=$2 prev=$3 command='' dev=spider0 file='' word i

	for ((i = 1; i < COMP_CWORD; i++)); do
		word=${COMP_WORDS[i]}
		case $word in
		dev | --dev) dev=${COMP_WORDS[++i]} ;;
		-*) ;;
		*)
			[[ ! $command || ! -f $word ]] || file=$word
			command=${command:-$word}
			;;
		esac
	done

	COMPREPLY=()
	case $prev in
	dev | --dev) _spiderctl_offer < <(_spiderctl_links type spider) ;;
	--node | --without | --fail)
		_spiderctl_offer < <(_spiderctl_nodes "$1" "$file")
		;;
	--count | --buffer) ;;
	*)
		if [[ $cur == -* ]]; then
			_spiderctl_offer < <(_spiderctl_options "$1" "$command")
		else
			_spiderctl_argument "$1"
		fi
		;;
	esac
	return 0
}

complete -F _spiderctl spiderctl
