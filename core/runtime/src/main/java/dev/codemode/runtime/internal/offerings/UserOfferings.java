package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.tools.OfferingsSurvey;
import dev.codemode.runtime.internal.tools.ServerOfferings;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Servers' prompts and resources, for one user. What is not there, or not allowed, is a {@link RequestException}. */
public final class UserOfferings {
    private static final int REMEMBERED_LINKS = 1000;

    /** A server that has just answered a call is running, and lists its resources at once. */
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(2);

    private final ToolDirectory directory;
    private final OfferingsPolicy policy;
    private final Redactor redactor;
    private final Fetcher fetcher;
    private final SequencedMap<String, ServerName> serversByLink = new LinkedHashMap<>();
    private volatile @Nullable OfferingsIndex index;

    public UserOfferings(ToolDirectory directory, Policy policy, Redactor redactor, Fetcher fetcher) {
        this.directory = directory;
        this.policy = new OfferingsPolicy(policy);
        this.redactor = redactor;
        this.fetcher = fetcher;
    }

    /** Unless a client has requested a list, nothing is started or waited for. */
    public List<JsonNode> prompts(boolean isRequested) throws InterruptedException {
        return indexFor(isRequested).prompts();
    }

    public List<JsonNode> resources(boolean isRequested) throws InterruptedException {
        return indexFor(isRequested).resources();
    }

    public List<JsonNode> templates(boolean isRequested) throws InterruptedException {
        return indexFor(isRequested).templates();
    }

    /** The result of {@code prompts/get}. */
    public ObjectNode prompt(String name, JsonNode arguments, ApprovalPrompt approver, Client client)
            throws InterruptedException {
        OfferedItem prompt = findPrompt(name);
        ObjectNode asked = Json.object()
                .put("name", prompt.key())
                .set("arguments", arguments.isObject() ? arguments : Json.object());
        ObjectNode result = prompt.shown().asObject().deepCopy().retain("description");
        return result.set(
                "messages", fetcher.fetch(prompt.from(), Offerings.Request.GET_PROMPT, asked, approver, client));
    }

    /** The result of {@code resources/read}. */
    public ObjectNode read(String uri, ApprovalPrompt approver, Client client) throws InterruptedException {
        OfferingsIndex.Place place = findPlace(uri);
        JsonNode contents = fetcher.fetch(
                place.server(),
                Offerings.Request.READ_RESOURCE,
                Json.object().put("uri", place.uri()),
                approver,
                client);
        contents.valueStream()
                .filter(part -> Json.text(part.path("uri")).equals(place.uri()))
                .forEach(part -> part.asObject().put("uri", uri));
        return Json.object().set("contents", contents);
    }

    /** The result of {@code completion/complete}. It comes with each keystroke, and so is no run and asks nobody. */
    public ObjectNode complete(JsonNode params) throws InterruptedException {
        Completion completion = new Completion(params, policy, redactor);
        Optional<OfferedItem> item = completion.isOfPrompt()
                ? Optional.of(findPrompt(completion.subject()))
                : find(known -> known.template(completion.subject()));
        return item.filter(completion::isAllowed).isEmpty()
                ? Completion.none()
                : completion.resultOf(
                        item.get(),
                        ask(item.get().from(), source -> source.complete(completion.requestFor(item.get()))));
    }

    public void subscribe(String uri) throws InterruptedException {
        OfferingsIndex.Place place = findPlace(uri);
        if (policy.forResource(place.server(), place.uri()) == Policy.Action.DENY) {
            throw RequestException.notAllowed("The policy denies reading that resource");
        }
        var _ = ask(place.server(), source -> {
            source.subscribe(place.uri());
            return Json.object();
        });
    }

    /** Changes when the server says that the resource has. It keeps the subscription alive, and does not wait. */
    public long versionOf(String uri) throws InterruptedException {
        OfferingsIndex known = indexFor(false);
        return known.placeOf(uri)
                .or(() -> unlistedPlace(known, uri))
                .filter(place -> policy.forResource(place.server(), place.uri()) != Policy.Action.DENY)
                .map(place -> sourceOf(place.server()).updatesOf(place.uri()))
                .orElse(0L);
    }

    /** The link, with an address at which the gateway finds it. One on the web stays, since a client may fetch that. */
    public JsonNode readable(RunReply.Link link) throws InterruptedException {
        String uri = Json.text(link.block().path("uri"));
        ObjectNode block = Entries.ofResource(link.block(), "uri").put("type", "resource_link");
        if (link.server().isEmpty()) {
            return block;
        }
        ServerName server = link.server().get();
        remember(uri, server);
        OfferingsIndex known = index(LINK_PATIENCE, false);
        boolean isFound = known.placeOf(uri)
                .filter(place -> place.server().server().name().equals(server)
                        && place.uri().equals(uri))
                .isPresent();
        return isFound || known.reader(server).isEmpty() || uri.matches("(?is)https?:.*")
                ? block
                : block.put("uri", OfferingsIndex.qualified(server, uri));
    }

    private interface Question {
        JsonNode to(Offerings source) throws InterruptedException;
    }

    private JsonNode ask(ServerOfferings server, Question question) throws InterruptedException {
        try {
            return question.to(sourceOf(server));
        } catch (SourceException e) {
            throw new SourceException(
                    e.kind(), redactor.secrets().redact(server.server().name().exact() + ": " + e.getMessage()));
        }
    }

    private Offerings sourceOf(ServerOfferings server) {
        return directory.source(server.server().name()).offerings().orElseThrow();
    }

    private OfferedItem findPrompt(String name) throws InterruptedException {
        return find(known -> known.prompt(name))
                .orElseThrow(() -> RequestException.notFound("Unknown prompt: " + name));
    }

    private OfferingsIndex.Place findPlace(String uri) throws InterruptedException {
        Optional<OfferingsIndex.Place> listed = find(known -> known.placeOf(uri));
        OfferingsIndex known = indexFor(false);
        return listed.or(() -> unlistedPlace(known, uri))
                .orElseThrow(() -> RequestException.notFound("Resource not found"));
    }

    private <T> Optional<T> find(Function<OfferingsIndex, Optional<T>> lookUp) throws InterruptedException {
        Optional<T> found = lookUp.apply(indexFor(false));
        return found.isPresent() ? found : lookUp.apply(indexFor(true));
    }

    private synchronized Optional<OfferingsIndex.Place> unlistedPlace(OfferingsIndex known, String uri) {
        return Optional.ofNullable(serversByLink.get(uri))
                .flatMap(known::reader)
                .map(server -> new OfferingsIndex.Place(server, uri))
                .or(() -> known.guessPlaceOf(uri));
    }

    private synchronized void remember(String uri, ServerName server) {
        serversByLink.putLast(uri, server);
        if (serversByLink.size() > REMEMBERED_LINKS) {
            serversByLink.pollFirstEntry();
        }
    }

    private OfferingsIndex indexFor(boolean isRequested) throws InterruptedException {
        return index(isRequested ? ToolDirectory.BRIEF : Duration.ZERO, isRequested);
    }

    private OfferingsIndex index(Duration patience, boolean isRequested) throws InterruptedException {
        List<ServerOfferings> servers = OfferingsSurvey.of(directory, patience, isRequested);
        OfferingsIndex known = index;
        if (known == null || !known.isOf(servers)) {
            known = new OfferingsIndex(servers, policy, redactor);
            index = known;
        }
        return known;
    }
}
