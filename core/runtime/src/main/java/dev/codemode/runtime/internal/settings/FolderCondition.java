package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A path that is a folder or lies within it. Only text is compared, since the files may be on another machine, so links
 * are not followed.
 *
 * @param spellings of the one folder, each from a different start
 */
record FolderCondition(List<NormalPath> spellings) implements ValueCondition {
    /** Servers variously trim, unquote, decode, expand, or split at a backslash, and so would see another path. */
    private static final Pattern AMBIGUOUS = Pattern.compile(
            "^[\\s\\p{Z}\\ufeff\"'$]|[\\s\\p{Z}\\ufeff\"']$|^~[^/]|^[a-z][a-z0-9+.-]*:|[\\\\\\p{Cc}]|%(2e|2f|5c|25|00)|\\$[{(]",
            Pattern.CASE_INSENSITIVE);

    enum Start {
        ROOT,
        HOME,
        WORKING_FOLDER
    }

    /** A path without {@code .}, {@code ..} or doubled slashes. */
    record NormalPath(Start start, List<String> names) {
        /** Nothing if the path is ambiguous, or climbs above a start whose place is not known. */
        static Optional<NormalPath> of(String path) {
            if (path.isEmpty() || AMBIGUOUS.matcher(path).find()) {
                return Optional.empty();
            }
            Start start = path.startsWith("/") ? Start.ROOT : path.startsWith("~") ? Start.HOME : Start.WORKING_FOLDER;
            List<String> names = new ArrayList<>();
            for (String name : path.substring(start == Start.HOME ? 1 : 0).split("/", -1)) {
                if (!name.equals("..")) {
                    if (!name.isEmpty() && !name.equals(".")) {
                        names.add(name);
                    }
                } else if (!names.isEmpty()) {
                    names.removeLast();
                } else if (start != Start.ROOT) {
                    return Optional.empty();
                }
            }
            return Optional.of(new NormalPath(start, List.copyOf(names)));
        }

        private Verdict isWithin(NormalPath folder) {
            List<String> first = names.subList(0, Math.min(names.size(), folder.names.size()));
            if (first.equals(folder.names)) {
                return Verdict.MET;
            }
            return folded(first).equals(folded(folder.names)) ? Verdict.DOUBTFUL : Verdict.NOT_MET;
        }

        /** Some file systems ignore case, and how an accent is encoded. */
        private static String folded(List<String> names) {
            return Normalizer.normalize(String.join("/", names), Normalizer.Form.NFKC)
                    .toLowerCase(Locale.ROOT);
        }
    }

    /** Reads a folder, or a list of them. */
    static List<FolderCondition> read(Section section, String userHome) {
        if (section.node().isArray() && section.node().isEmpty()) {
            section.problem("must name a folder");
        }
        List<FolderCondition> folders = new ArrayList<>();
        for (String folder : section.strings()) {
            Optional<NormalPath> written = NormalPath.of(folder).filter(_ -> !folder.matches(".*([*?]|\\{\\w+:).*"));
            if (written.isEmpty()) {
                section.problem("must be a folder such as /tmp, ~/notes or docs, without globs or placeholders");
            }
            Optional<NormalPath> expanded = written.filter(path -> path.start == Start.HOME)
                    .flatMap(_ -> NormalPath.of(userHome + folder.substring(1)));
            folders.add(new FolderCondition(
                    Stream.concat(written.stream(), expanded.stream()).toList()));
        }
        return folders;
    }

    @Override
    public Verdict judge(JsonNode value) {
        if (!value.isString()) {
            return value.isNull() ? Verdict.NOT_MET : Verdict.DOUBTFUL;
        }
        return NormalPath.of(value.stringValue())
                .flatMap(path -> spellings.stream()
                        .filter(folder -> folder.start == path.start)
                        .findFirst()
                        .map(path::isWithin))
                .orElse(Verdict.DOUBTFUL);
    }
}
