# Reads "+ PID" and "- PID" from the gateway. The input ends when the gateway does, however that happens, and
# whatever is still listed then has outlived it.
trap '' HUP INT TERM
listed=' '
while read -r sign pid; do
  case $sign$listed in
    +*) listed="$listed$pid " ;;
    -*" $pid "*) listed="${listed%%" $pid "*} ${listed#*" $pid "}" ;;
  esac
done

tree() {
  for root; do
    echo "$root"
    tree $(pgrep -P "$root")
  done
}

left=$(tree $listed)
[ -n "$left" ] && kill $left
[ -n "$left" ] && sleep 1 && kill -9 $left
