# Sourced by the other scripts. Sets $jdk to the home of a JDK 25 or newer, or exits with advice.
# With $jdk_program set to java, a runtime without the compiler will do.

# Reads the JDK's release file, since starting each candidate JVM would take longer than all the rest.
is_suitable_jdk() {
  [ -x "$1/bin/${jdk_program:-javac}" ] && [ -r "$1/release" ] || return 1
  local line
  while IFS= read -r line || [ -n "$line" ]; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      ((BASH_REMATCH[1] >= 25))
      return
    fi
  done <"$1/release"
  return 1
}

find_jdk() {
  local java home=${HOME:-}
  jdk=${JAVA_HOME:-}
  is_suitable_jdk "$jdk" && return
  while IFS= read -r java; do
    java=$(readlink -f "$java") || continue
    jdk=${java%/bin/java}
    is_suitable_jdk "$jdk" && return
  done < <(type -ap java)
  for jdk in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {"$home",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "$home"/{.sdkman/candidates/java,.jdks,.gradle/jdks,.asdf/installs/java,.local/share/mise/installs/java}/*; do
    is_suitable_jdk "$jdk" && return
  done
  echo "codemode needs a JDK 25 or newer, and found none in JAVA_HOME, on the PATH or in the usual folders." >&2
  echo "Get one from https://adoptium.net or your package manager; if it is in an unusual place, set JAVA_HOME." >&2
  exit 2
}

find_jdk
