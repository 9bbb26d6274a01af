# Sourced by the launchers, which set $jdk, $root and $lib. Replaces the shell with the gateway, or with the daemon's
# thin client.

# In the C locale a JVM loses the non-ASCII characters of its arguments and of file names.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

# The start-up caches belong to these jars, so they are kept beside them if that can be written to.
if [ -n "${CODEMODE_CACHE+set}" ]; then
  cache=$CODEMODE_CACHE
  [[ -z $cache || $cache == /* ]] || cache=$PWD/$cache
elif [ -w "$lib" ] || [ -f "$lib/cache/gateway.aot" ]; then
  cache=$lib/cache
else
  cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/codemode/${lib//[^[:alnum:]]/_}
fi

# The option for the start-up cache of this name, if there is one.
use_cache() {
  cached=()
  if [ -n "$cache" ] && [ -f "$cache/$1.aot" ]; then
    cached=("-XX:AOTCache=$cache/$1.aot")
  fi
}

read -ra own <<<"${CODEMODE_JAVA_OPTS:-}"
use_cache gateway

# A team server's cores may never be idle, so its compilers cannot wait for that, and a small heap only costs it time.
busy=()
if ! serves_stdio "$@" && [ "$name" = serve ]; then
  busy=(-XX:CompilerThreadPriority=-1 -Xms256m -Dcodemode.busy=true)
fi
gateway=("$jdk/bin/java" "@$root/bin/jvm.options" ${busy[@]+"${busy[@]}"}
  ${cached[@]+"${cached[@]}"} ${own[@]+"${own[@]}"}
  "-Dcodemode.cache=$cache" "-Dcodemode.launcher=$root/bin/codemode" -cp "$lib/*" dev.codemode.cli.Main)

if ! is_for_daemon "$@"; then
  exec "${gateway[@]}" "$@"
fi

use_cache client
client=("$lib"/codemode-cli-*.jar)
exec "$jdk/bin/java" "@$root/bin/client.options" ${cached[@]+"${cached[@]}"} -cp "${client[0]}" \
  dev.codemode.cli.internal.client.ThinClient ${#gateway[@]} "${gateway[@]}" "$@"
