# SPDX-License-Identifier: GPL-2.0-only
#
# The constants, the global variables and the usage text.
#
# A subshell costs a process, and a small board is slow to start one. So a function returns
# its result in variables, which its comment names, and a caller declares those "local".
# A function also sees the local variables of its callers: for_each_chip and for_each_led
# pass the current chip and LED in that way.

export LC_ALL=C
PATH=$PATH:/usr/sbin:/sbin

VERSION=0.4.0
TREE=/sys/firmware/devicetree/base
DEBUG=/sys/kernel/debug
# Reading the file saves a process, but a kernel may have no /proc/sys.
{ read -r RELEASE </proc/sys/kernel/osrelease; } 2>/dev/null || RELEASE=$(uname -r)
MODULES=/lib/modules/$RELEASE
KEY_SECONDS=10
# The kernel's messages when it rejects a module's signature. They do not name the module.
REJECTED='Loading of .*module.* is rejected|unsigned module loading is restricted'
NL='
'

# Each module with its compatibles. They are listed here because the modules may not be installed.
PARTS='leds-max6964 maxim,max6964 maxim,max6965
leds-max6946 maxim,max6946 maxim,max6947
max6959 maxim,max6958 maxim,max6959
max7219 maxim,max7219 maxim,max7221
leds-max6971 maxim,max6968 maxim,max6969 maxim,max6971 maxim,max6977 maxim,max6978
leds-max6971 maxim,max6979 maxim,max6983 st,stp16cp05 st,stp16cpc26 macroblock,mbi5026
leds-max6971 siti,dm13a onnn,cat4016 ti,tlc59282 ti,tlc5916 ti,tlc5917 ti,tlc5926 ti,tlc5927'

# The keys that a front panel is likely to have, in the order of their codes. The name that
# follows @N has the code N.
KEYS='@1 ESC 1 2 3 4 5 6 7 8 9 0 MINUS EQUAL BACKSPACE TAB Q W E R T Y U I O P @28 ENTER @30 A S
D F G H J K L @44 Z X C V B N M @57 SPACE @59 F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 @87 F11 F12 @102
HOME UP PAGEUP LEFT RIGHT END DOWN PAGEDOWN INSERT DELETE @113 MUTE VOLUMEDOWN VOLUMEUP POWER
@119 PAUSE @128 STOP @139 MENU @142 SLEEP WAKEUP @148 PROG1 PROG2 @158 BACK FORWARD @163 NEXTSONG
PLAYPAUSE PREVIOUSSONG @205 SUSPEND @207 PLAY @224 BRIGHTNESSDOWN BRIGHTNESSUP @352 OK SELECT
@356 POWER2 @408 RESTART'

# The results of get and get_cells. Almost any function may overwrite them.
value='' cells=''
# The exit status, the lines that "conclude" will print, and whether those include a fault.
status=0 findings='' faulty=''
# Set by read_log.
log='' log_state=''
# What end_walk needs: the current chip's directory, the directory of saved files, and the
# process that reads the keys. They are global because end_walk runs from a trap, where local
# variables may be gone.
chip='' state='' reader=''

usage() {
	cat <<-'END'
		Usage: max69xx-check
		       max69xx-check walk [--step] [--frame] [DEVICE]
		       max69xx-check report
		       max69xx-check --version

		Alone, it says whether each chip works and, if not, why. It changes nothing.
		walk     lights each LED and segment alone, shows the order of a matrix, and
		         puts everything back afterwards
		  --step   waits for Enter after each step, in place of one second
		  --frame  also lights the outputs of a chain that no LED owns
		report   prints what a bug report or a report of success needs

		Run it as root. DEVICE is a name that the check lists, such as 1-0020.
	END
}

say() {
	printf '%s\n' "$@"
}

refuse() {
	say "max69xx-check: $1" >&2
	exit 2
}
