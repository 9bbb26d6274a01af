package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A document while it is read: where its references lead, and what has been skipped. Another file is read only once
 * something in it is needed, so a reference in an example or an extension fetches nothing.
 */
final class Document {
    static final String REF = "$ref";

    private static final int MAX_HOPS = 32;
    private static final Pattern NOT_IN_ADDRESSES =
            Pattern.compile("[\\s{}<>\"|\\\\^`]|(?<!//)\\[|](?!:\\d|/)|%(?!\\p{XDigit}{2})");

    private final JsonNode root;
    private final DocumentFiles files;
    private final Map<URI, JsonNode> byAddress = new HashMap<>();
    private final Map<String, JsonNode> byReference = new HashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    Document(JsonNode root, DocumentFiles files) {
        this.root = root;
        this.files = files;
        byAddress.put(files.location(), root);
    }

    JsonNode root() {
        return root;
    }

    /** From 3.1 on, schemas are JSON Schema, in which the keywords beside a reference count. */
    boolean hasJsonSchemas() {
        return root.path("openapi").asString("").matches("3\\.[1-9].*");
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** What a chain of references leads to, or the node itself if it is none. A broken one is reported, and missing. */
    JsonNode follow(JsonNode node) {
        JsonNode target = node;
        for (int hops = 0; target.path(REF).isString(); hops++) {
            if (hops == MAX_HOPS) {
                warn("skipped the reference %s: it leads only to itself".formatted(shown(Json.text(node.path(REF)))));
                return MissingNode.getInstance();
            }
            target = at(target.path(REF).stringValue());
        }
        return target;
    }

    /** What one reference leads to, which may be another. */
    JsonNode at(String reference) {
        return byReference.computeIfAbsent(reference, this::resolve);
    }

    /** The same for all spellings of one place. */
    String canonical(String reference) {
        return absolute(reference, files.location());
    }

    private JsonNode resolve(String reference) {
        String[] parts = canonical(reference).split("#", 2);
        JsonNode file = parts[0].isEmpty() ? root : file(parts[0]);
        JsonNode target = parts.length == 1 || parts[1].isEmpty() ? file : within(file, parts[1]);
        if (target.isMissingNode() && !file.isMissingNode()) {
            warn("skipped the reference %s: there is nothing at that place".formatted(shown(reference)));
        }
        return target;
    }

    private JsonNode file(String address) {
        Optional<URI> parsed = address(address, files.location());
        if (parsed.isEmpty()) {
            warn("skipped the reference %s: it is no address".formatted(address));
            return MissingNode.getInstance();
        }
        return byAddress.computeIfAbsent(parsed.get(), location -> {
            try {
                JsonNode file = files.referenced(location);
                anchor(file, location);
                return file;
            } catch (IllegalArgumentException e) {
                warn("skipped the file %s: %s".formatted(files.shown(location), e.getMessage()));
                return MissingNode.getInstance();
            }
        });
    }

    /** Makes a file's references absolute, so that no reader has to know which file a node is from. */
    private void anchor(JsonNode node, URI location) {
        if (node instanceof ObjectNode object && object.path(REF).isString()) {
            object.put(REF, absolute(object.path(REF).stringValue(), location));
        }
        node.forEach(member -> anchor(member, location));
    }

    private String absolute(String reference, URI from) {
        String[] parts = reference.split("#", 2);
        Optional<URI> file = parts[0].isEmpty() ? Optional.of(from) : address(parts[0], from);
        return file.map(found -> found.equals(files.location()) ? "" : found.toString())
                        .orElse(parts[0])
                + "#"
                + (parts.length == 1 ? "" : parts[1]);
    }

    private String shown(String reference) {
        String[] parts = reference.split("#", 2);
        return (parts[0].isEmpty()
                        ? ""
                        : address(parts[0], files.location()).map(files::shown).orElse(parts[0]))
                + (parts.length == 1 || parts[1].isEmpty() ? "" : "#" + parts[1]);
    }

    /** Documents and servers leave characters in an address that it may not have, as in {@code {id}.yaml}. */
    static String escaped(String address) {
        return NOT_IN_ADDRESSES.matcher(address).replaceAll(found -> Urls.encode(found.group()));
    }

    private static Optional<URI> address(String text, URI from) {
        try {
            return Optional.of(from.resolve(escaped(text)).normalize());
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    private static JsonNode within(JsonNode file, String fragment) {
        if (!fragment.startsWith("/")) {
            return file.findParents("$anchor").stream()
                    .filter(schema -> Json.text(schema.path("$anchor")).equals(fragment))
                    .findFirst()
                    .orElse(MissingNode.getInstance());
        }
        try {
            return file.at(URLDecoder.decode(fragment.replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException _) {
            // A name with a bare percent sign.
            return file.at(fragment);
        }
    }
}
