package dev.codemode.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A page of the manual, and the examples in its fenced blocks. The word after a block's language, which a reader of the
 * rendered page does not see, says what the reader is meant to do with the block:
 *
 * <pre>
 * sh                  run it; it succeeds
 * sh status=N         run it; it exits with that status
 * sh poll             run it until it prints what is shown
 * sh background       run it and leave it running; it ends in a command that serves HTTP
 * ANY file=PATH       save it at that path, under the user's home directory
 * json tool=NAME      as an agent, call that MCP tool with these arguments
 * js tool=NAME        the same, with this as the argument "code"
 * ANY output          all that the block before it prints; see {@link ShownOutput}
 * </pre>
 *
 * Any other block is an illustration, and is not run.
 */
record ManualPage(Path file) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+) ?(\\w*)=?(\\S*)\n(.*?)^```$");

    /** In the fence {@code sh status=1}, the language is {@code sh}, the action {@code status} and its value 1. */
    record Example(String language, String action, String value, String text, String output) {
        boolean runs() {
            return language.equals("sh") || action.equals("tool");
        }
    }

    static List<ManualPage> all() throws IOException {
        try (Stream<Path> docs = Files.list(User.CHECKOUT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(User.CHECKOUT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .map(ManualPage::new)
                    .toList();
        }
    }

    String name() {
        return file.getFileName().toString();
    }

    List<Example> examples() throws IOException {
        List<Example> examples = new ArrayList<>();
        for (var block : BLOCK.matcher(Files.readString(file)).results().toList()) {
            Example example = new Example(block.group(1), block.group(2), block.group(3), block.group(4), "");
            if (example.action().equals("output")) {
                if (examples.isEmpty()
                        || !examples.getLast().runs()
                        || !examples.getLast().output().isEmpty()) {
                    throw new AssertionError(name() + " shows output that nothing prints:\n" + example.text());
                }
                Example run = examples.removeLast();
                examples.add(new Example(run.language(), run.action(), run.value(), run.text(), example.text()));
            } else if (example.runs() || !example.action().isEmpty()) {
                examples.add(example);
            }
        }
        return examples;
    }

    @Override
    public String toString() {
        return name();
    }
}
