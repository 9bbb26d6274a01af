package dev.codemode.runtime;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.SnippetOptions.Promotion;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Credentials;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Naming;
import dev.codemode.snippets.Sightings;
import dev.codemode.snippets.Sightings.Sighting;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.snippets.Template;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Decides whether a run that succeeded becomes a snippet: because its header asks, or because it keeps recurring. */
final class Promoter {
    private static final int REPETITIONS = 3;
    private static final int MAX_DESCRIPTION_CHARS = 300;
    private static final int MAX_INPUT_CHARS = 3000;
    private static final int MAX_BODY_CHARS = 50_000;
    private static final int MAX_TAGS = 8;
    private static final int MAX_TAG_CHARS = 32;
    private static final int POINTER_ARGUMENT_CHARS = 120;

    /** The argument is a missing node if there was none. */
    record Success(
            String run,
            String code,
            JsonNode argument,
            JsonNode result,
            Syntax syntax,
            ToolsUsed tools,
            boolean isResume) {}

    private final Services services;
    private final Success success;
    private final String owner;
    private final List<String> warnings;

    Promoter(Services services, Success success, List<String> warnings) {
        this.services = services;
        this.success = success;
        this.owner = services.user().name();
        this.warnings = warnings;
    }

    /** The name of the snippet that can now be called, if the run became one. */
    Optional<String> consider() {
        try {
            Optional<Header> header = Header.find(success.code());
            return (header.isPresent() ? Optional.of(byHeader(header.get())) : byRepetition()).flatMap(this::announce);
        } catch (SnippetException e) {
            warnings.add("The script was not saved as a snippet: " + e.getMessage());
            return Optional.empty();
        }
    }

    private Optional<String> announce(Snippet saved) {
        if (saved.state() == Snippet.State.CANDIDATE) {
            warnings.add((services.user().isLocal()
                            ? "The snippet %s waits for a person to run `codemode snippets promote %<s`."
                            : "The snippet %s waits for review in the gateway's console.")
                    .formatted(saved.name()));
            return Optional.empty();
        }
        return Optional.of(saved.name());
    }

    private Snippet byHeader(Header written) {
        require(services.settings().snippets().promotion() != Promotion.OFF, "promotion is off");
        require(!written.name().isEmpty(), "its header has no @name");
        obstacle().ifPresent(why -> require(false, why));
        JsonNode argument = success.argument();
        require(argument.isObject() || argument.isMissingNode(), "a snippet's argument must be an object");
        Header header = new Header(
                written.name(),
                JsonCutter.cut(Json.string(written.description()), MAX_DESCRIPTION_CHARS)
                        .stringValue(),
                written.input() == null ? InputSchemas.infer(List.of(argument)) : written.input(),
                written.tags().stream()
                        .filter(tag -> tag.length() <= MAX_TAG_CHARS)
                        .limit(MAX_TAGS)
                        .toList(),
                written.body());
        require(
                Json.write(header.inputSchema()).length() <= MAX_INPUT_CHARS,
                "its @input is over " + MAX_INPUT_CHARS + " characters");
        require(header.body().length() <= MAX_BODY_CHARS, "it is over " + MAX_BODY_CHARS + " characters");
        Optional<Snippet> existing =
                services.snippetIndex().contents().find(header.name()).map(SnippetIndex.Entry::snippet);
        existing.ifPresent(
                old -> require(old.owner().equals(owner), old.name() + " is a public snippet; choose another @name"));
        return services.database().write(sql -> {
            Library library = new Library(sql, owner);
            existing.filter(Snippet::isFromFolder)
                    .or(() -> library.find(header.name()))
                    .ifPresent(old -> require(
                            old.author() != Snippet.Author.PERSON,
                            "a person added " + old.name() + "; choose another @name"));
            return save(library, header, Snippet.Author.AGENT, Facts.of(success.syntax()), resultSchema());
        });
    }

    private Optional<Snippet> byRepetition() {
        Syntax syntax = success.syntax();
        if (syntax.shape().isEmpty() || success.tools().calls() == 0) {
            return Optional.empty();
        }
        Optional<Sightings.Promoted> earlier =
                services.database().read(sql -> new Sightings(sql, owner).promoted(syntax.shape()));
        earlier.ifPresent(this::pointTo);
        if (earlier.isPresent()
                || services.settings().snippets().promotion() == Promotion.OFF
                || !isWorthATool()
                || obstacle().isPresent()) {
            return Optional.empty();
        }
        Sighting now = new Sighting(
                success.run(), Template.literalsOf(syntax), Json.digest(Json.write(success.result())), resultSchema());
        List<Sighting> sightings = services.database().write(sql -> {
            new Sightings(sql, owner).add(syntax.shape(), now);
            return new Sightings(sql, owner).latest(syntax.shape(), REPETITIONS);
        });
        if (sightings.size() < REPETITIONS
                || sightings.stream().map(Sighting::literals).distinct().count() == 1) {
            return Optional.empty();
        }
        List<Replayer> rehearsals = sightings.stream()
                .flatMap(sighting -> Replayer.of(services, sighting).stream())
                .toList();
        Optional<Template> template = Template.of(
                        syntax, rehearsals.stream().map(Replayer::example).toList())
                .filter(found -> rehearsals.size() == REPETITIONS && !choosesTool(found, rehearsals));
        if (template.isEmpty()) {
            return Optional.empty();
        }
        for (int i = 0; i < REPETITIONS; i++) {
            if (!rehearsals
                    .get(i)
                    .repeats(template.get().body(), template.get().arguments().get(i))) {
                // Trying again with each further run would cost each of them three replays.
                return services.database().write(sql -> {
                    new Sightings(sql, owner).forget(syntax.shape());
                    return Optional.empty();
                });
            }
        }
        return promote(template.get(), sightings);
    }

    private Optional<Snippet> promote(Template template, List<Sighting> sightings) {
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        List<NamedTool> tools = success.tools().inOrder();
        Syntax syntax = success.syntax();
        return services.database().write(sql -> {
            if (new Sightings(sql, owner).promoted(syntax.shape()).isPresent()) {
                return Optional.empty();
            }
            Library library = new Library(sql, owner);
            Header header = new Header(
                    Naming.name(
                            tools,
                            template.parameters().getFirst(),
                            name -> snippetIndex.find(name).isPresent()
                                    || !library.history(name).isEmpty()),
                    Naming.description(tools, syntax.processesData()),
                    InputSchemas.infer(template.arguments()),
                    List.of(),
                    template.body());
            new Sightings(sql, owner)
                    .markPromoted(
                            syntax.shape(), new Sightings.Promoted(Header.keyOf(header.name()), template.slots()));
            JsonNode resultSchema = sightings.stream()
                    .map(Sighting::resultSchema)
                    .reduce(Shapes::merge)
                    .orElseThrow();
            // The template is made from the JavaScript that ran, whatever the script was written in.
            Facts facts = new Facts("", false, syntax.callees(), List.of(), Optional.empty(), 0, "");
            return Optional.of(save(library, header, Snippet.Author.REPETITION, facts, resultSchema));
        });
    }

    private Snippet save(Library library, Header header, Snippet.Author author, Facts parsed, JsonNode resultSchema) {
        Optional<Snippet> unchanged =
                library.find(header.name()).filter(old -> old.source().equals(header.source()));
        boolean waits = services.settings().snippets().promotion() == Promotion.REVIEW;
        Snippet saved = unchanged.orElseGet(() -> library.add(
                header.source(), author, waits ? Snippet.State.CANDIDATE : Snippet.State.SAVED, success.run()));
        JsonNode schema = library.facts(saved.digest())
                .flatMap(Facts::resultSchema)
                .map(known -> Shapes.merge(known, resultSchema))
                .orElse(resultSchema);
        library.remember(
                saved.digest(),
                parsed.withDependencies(success.tools().dependencies()).afterSuccess(Optional.of(schema)));
        return saved;
    }

    private void pointTo(Sightings.Promoted promoted) {
        services.snippetIndex().contents().find(promoted.key()).ifPresent(entry -> {
            String path = "snippets." + Identifiers.clean(entry.snippet().name());
            warnings.add(Template.argumentsFor(promoted.slots(), Template.literalsOf(success.syntax()))
                    .map(arguments -> "The snippet %s does this: %s(%s)"
                            .formatted(
                                    entry.snippet().name(), path, services.excerpt(arguments, POINTER_ARGUMENT_CHARS)))
                    .orElseGet(() -> "The snippet %s does nearly this: see help(\"%s\")"
                            .formatted(entry.snippet().name(), path)));
        });
    }

    /** A resume's calls are not all its own, so it could not be replayed alone. */
    private boolean isWorthATool() {
        Syntax syntax = success.syntax();
        boolean onlyWrapsSnippets = syntax.freeNames().contains("snippets")
                && syntax.callees().stream()
                        .noneMatch(
                                callee -> services.directory().serverIn(callee).isPresent());
        return !success.isResume()
                && !onlyWrapsSnippets
                && !success.tools().inOrder().isEmpty()
                && (success.tools().calls() > 1 || syntax.processesData());
    }

    /** Why the script would not do as a snippet, however it came to be one. */
    private Optional<String> obstacle() {
        String code = success.code();
        if (success.syntax().freeNames().contains("$results") || success.tools().readHistory()) {
            return Optional.of("it depends on $results, which another session will not have");
        }
        boolean holdsCredential =
                Credentials.areIn(code, success.syntax()) || services.secrets().occursIn(code);
        return holdsCredential
                ? Optional.of("it holds something like a credential; take that from args")
                : Optional.empty();
    }

    /** A parameter that picks the tool would make a snippet that can call anything. */
    private boolean choosesTool(Template template, List<Replayer> rehearsals) {
        Set<String> names = rehearsals.stream()
                .flatMap(rehearsal -> rehearsal.toolPaths().stream())
                .flatMap(path -> Stream.concat(Stream.of(path), Stream.of(path.split("\\.", 2))))
                .map(Identifiers::fold)
                .collect(Collectors.toSet());
        boolean toolsDiffer =
                rehearsals.stream().map(Replayer::toolPaths).distinct().count() > 1;
        return (toolsDiffer && success.syntax().computesCallee())
                || template.parameterValues()
                        .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
                        .anyMatch(value -> value.isString() && names.contains(Identifiers.fold(value.stringValue())));
    }

    private JsonNode resultSchema() {
        return Shapes.of(success.result());
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new SnippetException(otherwise);
        }
    }
}
