package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Limit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

@Command(name = "eval", description = "Run a script and print its result.")
final class EvalCommand extends Subcommand {
    @Parameters(arity = "0..*", paramLabel = "CODE", description = "The script, or - to read it from stdin.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the script from a file.")
    private @Nullable Path file;

    @Option(names = "--arg", paramLabel = "JSON", description = "The script's argument.")
    private @Nullable String argument;

    @Option(names = "--json", description = "Print the whole reply, as an agent gets it but uncut.")
    private boolean json;

    @Option(names = "--session", paramLabel = "NAME", description = "Whose $results to use. Default: cli.")
    private String session = "cli";

    @Option(names = "--timeout", paramLabel = "MS", description = "Default: limits.timeoutMs.")
    private @Nullable Long timeoutMs;

    @Option(
            names = "--resume",
            paramLabel = "RUN",
            description = "Reuse that run's successful calls, and its script unless one is given.")
    private @Nullable String resume;

    @Option(names = "--dry-run", description = "Make read-only calls, and list the others without sending them.")
    private boolean dryRun;

    @Override
    public Integer call() throws IOException {
        RunRequest request = request();
        Codemode codemode = gateway().open();
        codemode.warmUp();
        Reply reply = codemode.run(request);
        ReplyPrinter printer = new ReplyPrinter(reply, codemode.home());
        if (json) {
            printer.printJson();
        } else {
            printer.printForPerson();
        }
        return reply.errorCode()
                .map(code -> code == ErrorCode.APPROVAL_REQUIRED ? ExitStatus.WAITING_FOR_APPROVAL : ExitStatus.FAILED)
                .orElse(ExitStatus.DONE);
    }

    private RunRequest request() {
        Optional<String> code = code();
        if (code.isEmpty() && resume == null) {
            throw new IllegalArgumentException("eval needs a script: CODE, -f FILE, or - for stdin");
        }
        RunRequest request = (resume == null ? RunRequest.of("") : RunRequest.resuming(resume))
                .withCode(code.orElse(""))
                .withSession(session)
                .withDryRun(dryRun)
                .withApprover(new TerminalApprover());
        request = argument == null ? request : request.withArgument(parseArgument(argument));
        return timeoutMs == null ? request : request.withTimeoutMs(timeoutMs);
    }

    private Optional<String> code() {
        words.stream()
                .filter(word -> word.matches("--[a-z][\\w-]*(=.*)?"))
                .findFirst()
                .ifPresent(option -> {
                    throw new IllegalArgumentException("eval has no option " + option + "; see codemode eval --help");
                });
        if (words.size() + (file == null ? 0 : 1) > 1) {
            throw new IllegalArgumentException("eval takes one script: quote it, and give either CODE or -f FILE");
        }
        if (file == null && !words.equals(List.of("-"))) {
            return words.stream().findFirst();
        }
        try (InputStream source =
                file == null || file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            // One byte more than any configuration allows is enough to have it refused.
            return Optional.of(decode(source.readNBytes(Limit.CODE_CHARS.max() + 1)));
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException("no such file: " + file, e);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "cannot read " + (file == null ? "stdin" : file) + ": " + e.getMessage(), e);
        }
    }

    /** PowerShell saves UTF-16, with a byte order mark. */
    private static String decode(byte[] bytes) {
        boolean marked = bytes.length > 1 && (bytes[0] & bytes[1] & 0xfe) == 0xfe;
        return new String(bytes, marked ? UTF_16 : UTF_8);
    }

    private static JsonNode parseArgument(String text) {
        try {
            return Json.parse(text);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(
                    "--arg is not JSON: " + Json.describe(e) + ". A string needs its own quotes, as in '\"text\"'.", e);
        }
    }
}
