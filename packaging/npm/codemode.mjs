#!/usr/bin/env node
// The `codemode` of the npm package. It hands over to the launcher in the package for this platform.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const { name, optionalDependencies } = require("./package.json");
const wanted = `${name}-${process.platform}-${process.arch}`;
const words = process.argv.slice(2);

function fail(message) {
  console.error(`codemode: ${message}`);
  process.exit(2);
}

function findPackage() {
  try {
    return dirname(require.resolve(`${wanted}/package.json`));
  } catch {
    return fail(
      wanted in optionalDependencies
        ? `${wanted} is not installed. Install ${name} again, without leaving out optional dependencies.`
        : `there is no package for ${process.platform} on ${process.arch}. With a JDK 25, it runs from its sources.`,
    );
  }
}

/** Starts Java itself, since cmd.exe would read a script's quotes and ampersands as its own. */
function onWindows(root) {
  const cache = process.env.CODEMODE_CACHE ?? join(root, "lib", "cache");
  return [
    join(root, "runtime", "bin", "java.exe"),
    `@${join(root, "bin", "jvm.options")}`,
    ...(cache ? [`-XX:AOTCache=${join(cache, "gateway.aot")}`] : []),
    ...(process.env.CODEMODE_JAVA_OPTS?.match(/\S+/g) ?? []),
    "-Djdk.lang.Process.allowAmbiguousCommands=false",
    `-Dcodemode.cache=${cache}`,
    `-Dcodemode.launcher=${join(root, "bin", "codemode.cmd")}`,
    "-cp",
    join(root, "lib", "*"),
    "dev.codemode.cli.Main",
  ];
}

const root = findPackage();
const isWindows = process.platform === "win32";
const [program, ...options] = isWindows ? onWindows(root) : [join(root, "bin", "codemode")];

// From Node.js 22.15 on, this process can give its place up, and its memory with it.
if (!isWindows) process.execve?.(program, [program, ...words], process.env);

const child = spawn(program, [...options, ...words], { stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // On Windows the console tells the child itself, and kill would end it without a chance to cancel its run.
  process.on(signal, () => isWindows || child.kill(signal));
}
child.on("error", (error) => fail(`cannot start ${program}: ${error.message}`));
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
