# Sourced by the launchers, which set $jdk, $root and $lib. Replaces the shell with the gateway.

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

options=("@$root/bin/jvm.options")
if [ -n "$cache" ] && [ -f "$cache/gateway.aot" ]; then
  options+=("-XX:AOTCache=$cache/gateway.aot")
fi

read -ra own <<<"${CODEMODE_JAVA_OPTS:-}"
exec "$jdk/bin/java" "${options[@]}" ${own[@]+"${own[@]}"} "-Dcodemode.cache=$cache" "-Dcodemode.launcher=$root/bin/codemode" \
  -cp "$lib/*" dev.codemode.cli.Main "$@"
