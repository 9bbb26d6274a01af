# Sourced by the launchers. Tells commands apart by their words, which is much quicker than asking a JVM.

# Sets $name and $subcommand, past the options that may come before them.
read_command() {
  local names=()
  while (($# > 0 && ${#names[@]} < 2)); do
    case $1 in
      --config | --files | --roots) (($# < 2)) || shift ;;
      -*) ;;
      *) names+=("$1") ;;
    esac
    shift
  done
  name=${names[0]:-}
  subcommand=${names[1]:-}
}

# Whether an agent is starting it, to speak MCP on stdio.
serves_stdio() {
  local word before='' transport=${MCP_TRANSPORT:-stdio}
  read_command "$@"
  [ "$name" = serve ] || return 1
  for word; do
    case $word in
      --http | --host | --host=* | --port | --port=*) return 1 ;;
      --transport=*) transport=${word#*=} ;;
      *) [ "$before" != --transport ] || transport=$word ;;
    esac
    before=$word
  done
  [[ $transport == [Ss][Tt][Dd][Ii][Oo] ]]
}

# Whether it runs scripts or searches, and needs nothing that only its own process has.
is_for_daemon() {
  local word
  case ${CODEMODE_DAEMON:-} in
    [Oo][Ff][Ff] | [Ff][Aa][Ll][Ss][Ee] | [Nn][Oo] | 0) return 1 ;;
  esac
  for word in "$@" "${CODEMODE_CONFIG:-}" "${MCP_CONFIG_PATH:-}"; do
    case $word in
      --no-daemon | --remote | --remote=* | --help | --version | -h | -V | -hV | -Vh) return 1 ;;
      # These name another file in another process. The shell gives one for <(…).
      /dev/std* | /dev/fd/* | /dev/tty | /proc/self/* | -[fo]/dev/* | -*=/dev/*) return 1 ;;
    esac
  done
  read_command "$@"
  case $name in
    eval | call | plan | code | undo | search | types | tools) ;;
    snippets) [ "$subcommand" = run ] ;;
    *) serves_stdio "$@" ;;
  esac
}
