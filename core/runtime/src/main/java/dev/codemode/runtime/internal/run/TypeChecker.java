package dev.codemode.runtime.internal.run;

import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.settings.TypeCheckSettings;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Syntax;
import dev.codemode.typegen.TypeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Has the TypeScript compiler check a script before it runs. A check that cannot be made stops nothing. */
public record TypeChecker(TypeCheckSettings settings, Supplier<Sandbox> sandbox, ToolDirectory directory, Path home) {
    private static final System.Logger LOG = System.getLogger(TypeChecker.class.getName());
    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final int MAX_ERRORS = 5;

    /** Codes from 1000 to 1999 are about grammar, where a script is allowed more than a module: a return, for one. */
    private static final Pattern ERROR =
            Pattern.compile("(?m)^script\\.[jt]s\\((\\d+),\\d+\\): error TS(?!1\\d{3}:)\\d+: (.*(?:\\R +.*){0,3})");

    Optional<Failure> check(String code) throws InterruptedException {
        Outcome parsed = sandbox.get().parse(code);
        if (parsed.ending() instanceof Outcome.Failed(Failure failure, var _)) {
            return Optional.of(failure);
        }
        try {
            List<MatchResult> errors = ERROR.matcher(compile(code, parsed.syntax()))
                    .results()
                    .limit(MAX_ERRORS)
                    .toList();
            return errors.stream()
                    .findFirst()
                    .map(first -> new Failure(
                                    ErrorCode.TYPE_ERROR,
                                    errors.stream()
                                            .map(error -> error.group(2)
                                                    + (errors.size() > 1 ? " (line " + error.group(1) + ")" : ""))
                                            .collect(Collectors.joining("\n")))
                            .atLine(Integer.parseInt(first.group(1)))
                            .withHint("Nothing was run. Spell tools as get_tool_definitions declares them."));
        } catch (IOException e) {
            LOG.log(WARNING, "cannot check types: {0}", e.getMessage());
            return Optional.empty();
        }
    }

    private String compile(String code, Syntax syntax) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(home, "typecheck-");
        String script = syntax.isTypeScript() ? "script.ts" : "script.js";
        try {
            Files.write(folder.resolve("tools.d.ts"), declarations(syntax).getBytes(UTF_8));
            Files.write(
                    folder.resolve(script), (code.replaceAll("(?m)^\\h*```.*", "") + "\n;export {}").getBytes(UTF_8));
            // Without --noResolve, an import or a reference would have the compiler read the machine's files.
            Files.writeString(folder.resolve("tsconfig.json"), """
                    {"compilerOptions": {"noEmit": true, "noResolve": true, "strict": false, "allowJs": true, "checkJs": true,
                     "skipLibCheck": true, "pretty": false, "target": "esnext", "module": "esnext", "lib": ["esnext"], "types": []}}
                    """);
            Path report = folder.resolve("report");
            ProcessBuilder command = new ProcessBuilder(settings.compiler().toString(), "--project", ".")
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(report.toFile());
            command.environment().clear();
            command.environment().put("PATH", settings.searchPath());
            int status = await(command.start());
            String text = new String(Files.readAllBytes(report), UTF_8);
            if (status != 0 && !text.contains("error TS")) {
                throw new IOException("tsc exited with status " + status + ": " + text.strip());
            }
            return text;
        } finally {
            for (String file : List.of("tools.d.ts", script, "tsconfig.json", "report", "")) {
                Files.deleteIfExists(folder.resolve(file));
            }
        }
    }

    /** The types that a script is checked against: only what is current and declared, since an error stops the run. */
    private String declarations(Syntax syntax) throws InterruptedException {
        List<Server> live = new ArrayList<>();
        List<ServerName> others = new ArrayList<>();
        for (ServerName name : directory.names()) {
            boolean used = syntax.callees().stream()
                    .anyMatch(callee -> directory.serverIn(callee).equals(Optional.of(name)));
            if (used && directory.isLive(name)) {
                live.addAll(directory.survey(List.of(name), Duration.ZERO).servers());
            } else {
                others.add(name);
            }
        }
        return TypeFile.of(live, others);
    }

    private static int await(Process compiler) throws IOException, InterruptedException {
        try {
            if (!compiler.waitFor(TIMEOUT)) {
                throw new IOException("tsc took over " + TIMEOUT.toSeconds() + " s");
            }
            return compiler.exitValue();
        } finally {
            compiler.descendants().forEach(ProcessHandle::destroyForcibly);
            compiler.destroyForcibly();
        }
    }
}
