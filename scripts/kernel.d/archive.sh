# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Part of scripts/kernel: fetches and unpacks packages, without root and without
# touching the host's own lists. An archive is "host", for the host's sources,
# or the name of a Debian release, whose backports come with it.

debian_keyring=/usr/share/keyrings/debian-archive-keyring.gpg
status_outdated=75

# is_fresh FILE: whether it is as new as the host's package lists. So guests
# get a newer kernel when the host would, and never need a network otherwise.
is_fresh() {
	[[ -e $1 && ! /var/lib/apt/lists -nt $1 ]]
}

# in_archive ARCHIVE apt-get|apt-cache ARGUMENT...
in_archive() {
	LC_ALL=C "$2" -c "$cache/apt-$1/apt.conf" "${@:3}"
}

debian_mirror() {
	local mirror=${SPIDER_DEBIAN_MIRROR:-}

	if [[ ! $mirror ]]; then
		update_archive host
		# shellcheck disable=SC2016 # apt expands it.
		mirror=$(in_archive host apt-get indextargets \
			--format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
	fi
	[[ $mirror ]] || die "this kernel comes from Debian, and apt knows no" \
		"mirror of it: set SPIDER_DEBIAN_MIRROR to the URL of one"
	echo "${mirror%/}"
}

# apt_settings ARCHIVE DIR. The host's proxies and credentials still hold.
apt_settings() {
	cat <<-EOF
		Dir::State::lists "$2/lists";
		Dir::State::status "/dev/null";
		Dir::State::extended_states "$2/extended_states";
		Dir::Cache "$2";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Cache::srcpkgcache "";
		APT::Install-Recommends "false";
		APT::Sandbox::User "root";
		Acquire::Retries "3";
		#clear Acquire::Languages;
		Acquire::Languages "none";
		#clear APT::Update;
	EOF
	[[ $1 == host ]] || cat <<-EOF
		Dir::Etc::sourcelist "$2/sources.list";
		Dir::Etc::sourceparts "/dev/null";
		Dir::Etc::preferences "/dev/null";
		Dir::Etc::preferencesparts "/dev/null";
		APT::Default-Release "";
		#clear APT::Architectures;
		APT::Architectures { "amd64"; "arm64"; "armhf"; };
	EOF
}

# debian_sources RELEASE
debian_sources() {
	local mirror

	[[ -f $debian_keyring ]] || "$top/scripts/deps" debian-keys >&2
	mirror=$(debian_mirror)
	if [[ $1 == trixie ]]; then
		printf "deb [signed-by=$debian_keyring] %s %s main\n" \
			"$mirror" "$1" "$mirror" "$1-backports"
	else
		echo "deb [arch=amd64 signed-by=$debian_keyring] $mirror $1 main"
	fi
}

# update_archive ARCHIVE. One unreachable source need not matter: whatever
# needs a package of it says so.
update_archive() (
	local dir=$cache/apt-$1

	command -v apt-get >/dev/null ||
		die "guests' kernels are fetched with apt, which is not here"
	lock "$dir.lock"
	! is_fresh "$dir/updated" || exit 0
	mkdir -p "$dir/lists/partial"
	apt_settings "$1" "$dir" >"$dir/apt.conf"
	[[ $1 == host ]] || debian_sources "$1" >"$dir/sources.list"
	if in_archive "$1" apt-get -qq --error-on=any update >&2; then
		touch "$dir/updated"
	fi
)

# outdated ARCHIVE: gives up on its lists, which may name what the mirror has
# since replaced. scripts/kernel then tries once more.
outdated() {
	rm -f "$cache/apt-$1/updated" "$cache/apt-$1".*.note
	die_status=$status_outdated die "cannot download the packages"
}

# closure ARCHIVE ARGUMENT...: what "apt-get install" brings to an empty system,
# as NAME=VERSION.
closure() {
	in_archive "$1" apt-get -s install "${@:2}" |
		sed -n 's/^Inst \([^ ]*\) (\([^ ]*\) .*/\1=\2/p'
}

# unpack ARCHIVE PACKAGE...: into this directory. It leaves out the drivers of
# hardware that no guest has, which are most of a kernel.
unpack() {
	local deb

	quietly log in_archive "$1" apt-get -qq download "${@:2}" || outdated "$1"
	mkdir -p usr/{bin,sbin,lib}
	ln -sf usr/{bin,sbin,lib} .
	for deb in *.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --no-same-owner \
			--keep-directory-symlink \
			--exclude='./usr/share/doc' \
			--exclude='*/kernel/sound' \
			--exclude='*/kernel/drivers/[!cnv]*' \
			--exclude='*/kernel/drivers/comedi' \
			--exclude='*/kernel/drivers/net/ethernet' \
			--exclude='*/kernel/drivers/net/wireless' \
			--exclude='*/kernel/fs/[!9fno]*'
		rm "$deb"
	done
}
