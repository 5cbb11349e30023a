# SPDX-License-Identifier: GPL-2.0-only
#
# Runs the command that the user gave.

case ${1-}:$# in
:0) check ;;
walk:*) shift && walk "$@" ;;
report:1) report && status=0 ;;
--version:1) say "max69xx-check $VERSION" ;;
help:1 | -h:1 | --help:1) usage ;;
*)
	usage >&2
	exit 2
	;;
esac
[ "$status" -eq 0 ]
