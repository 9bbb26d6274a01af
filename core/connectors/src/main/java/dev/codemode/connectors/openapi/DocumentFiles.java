package dev.codemode.connectors.openapi;

import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Documents;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.http.internal.Passwords;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Reads a document and the files that it refers to, and decides which of those may be read. */
final class DocumentFiles {
    private static final int MAX_FILE_BYTES = 64_000_000;

    /** A server could make up references without end. */
    private static final int MAX_FILES = 10_000;

    private static final long MAX_CHARS = 2L * MAX_FILE_BYTES;

    private final OpenApi api;
    private final ApiAccess access;
    private final URI location;
    private final URI folder;
    private final Map<Path, String> stamps = new HashMap<>();
    private Endpoint origin;
    private int files;
    private long chars;

    DocumentFiles(OpenApi api, ApiAccess access) {
        this.api = api;
        this.access = access;
        this.location = api.file().map(file -> real(file).toUri()).orElseGet(() -> withPath(api.document()));
        this.folder = location.resolve(".");
        this.origin = api.baseUrl()
                .map(api.endpoints())
                .filter(endpoint -> api.file().isEmpty() && endpoint.covers(location))
                .filter(_ -> Urls.userInfo(location).isEmpty())
                .orElseGet(() -> stranger(location));
    }

    /** What the document's references are relative to. */
    URI location() {
        return location;
    }

    /** The files beside the document that were asked for, each as it was then. */
    Map<Path, String> stamps() {
        return Map.copyOf(stamps);
    }

    /** Throws {@link SourceException} unless it is a document of OpenAPI 3 or Swagger 2.0. */
    JsonNode root() throws InterruptedException {
        try {
            JsonNode root =
                    api.file().isPresent() ? parse(ConfigFile.text(api.file().get())) : downloadRoot();
            if (!isDocument(root)) {
                throw api.unusable("it is no OpenAPI 3 or Swagger 2.0 document");
            }
            return root;
        } catch (ConfigException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            throw api.unusable(String.valueOf(e.getMessage()));
        }
    }

    /** Throws {@link IllegalArgumentException} with the reason why it is not read. */
    JsonNode referenced(URI file) {
        if (++files > MAX_FILES || chars > MAX_CHARS) {
            throw new IllegalArgumentException("the document refers to too much");
        }
        try {
            return parse("file".equals(file.getScheme()) && api.file().isPresent() ? read(file) : fetch(file));
        } catch (ConfigException | SourceException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }

    /** A file's address for a message. */
    String shown(URI file) {
        URI relative = folder.relativize(file);
        return relative.isAbsolute()
                ? Urls.parse(file.toString()).map(Urls::shown).orElse(file.toString())
                : relative.getPath();
    }

    /**
     * The credentials are the API's. Without a base address it is not yet known where that is, so the document's host
     * gets them only if it insists, or turns out to be the API's, which may then have more to show.
     */
    private JsonNode downloadRoot() throws InterruptedException {
        if (api.baseUrl().isEmpty() && !api.headerNames().isEmpty()) {
            Optional<JsonNode> open = withoutCredentials();
            if (open.isPresent() && !Addresses.isBesideItsApi(open.get(), location)) {
                return open.get();
            }
            origin = api.endpoints().apply(location);
        }
        return parse(download(origin, location));
    }

    /** A refusal may be any status, or a page to log in at. */
    private Optional<JsonNode> withoutCredentials() throws InterruptedException {
        try {
            return Optional.of(parse(download(origin, location))).filter(DocumentFiles::isDocument);
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    private static boolean isDocument(JsonNode root) {
        return root.path("openapi").asString("").startsWith("3.") || Swagger.describes(root);
    }

    private String read(URI address) {
        Path file = Path.of(address).normalize();
        if (!file.startsWith(Path.of(folder)) || !real(file).startsWith(Path.of(folder))) {
            throw new IllegalArgumentException("it is outside the document's folder");
        }
        stamps.put(file, ConfigFile.stamp(file));
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException("there is no such file");
        }
        return ConfigFile.text(real(file));
    }

    private String fetch(URI address) throws InterruptedException {
        URI url = Urls.parse(address.toString())
                .orElseThrow(() -> new IllegalArgumentException("it is outside the document's folder"));
        boolean isSameOrigin = api.file().isEmpty() && Urls.origin(url).equals(Urls.origin(location));
        // The decoded path, since a server may take %2e%2e for two dots.
        boolean isBeside = isSameOrigin
                && url.getPath().startsWith(folder.getPath())
                && !url.getPath().matches("(?s).*(\\\\|/\\.\\.(/|;|$)).*");
        if (!isBeside && access.referenceHosts().stream().noneMatch(host -> host.matches(Urls.host(url)))) {
            throw new IllegalArgumentException(
                    (isSameOrigin ? "it is outside the document's folder" : "it is on another host")
                            + " (see referenceHosts)");
        }
        return download(isBeside ? origin : stranger(url), url);
    }

    private String download(Endpoint endpoint, URI url) throws InterruptedException {
        Bounds bounds = api.bounds();
        return bounds.forSetup().call(() -> {
            try (Response response = endpoint.send(Request.get(url, Map.of()))) {
                if (!response.isSuccess()) {
                    throw new IllegalArgumentException("it cannot be fetched: " + response.describe(""));
                }
                return response.text(new Bounds(
                        bounds.connectTimeout(), bounds.callTimeout(), bounds.pollInterval(), MAX_FILE_BYTES));
            }
        });
    }

    private JsonNode parse(String text) {
        chars += text.length();
        return Documents.parse(text);
    }

    /** It sends nothing but the password in its own address. */
    private Endpoint stranger(URI url) {
        return new Endpoint(
                        url,
                        Urls.userInfo(url)
                                .map(pair -> Map.of("Authorization", Passwords.basic(pair)))
                                .orElse(Map.of()),
                        Credentials.NONE,
                        access.redirectHosts())
                .over(access.network());
    }

    private static URI withPath(URI url) {
        return url.getRawPath().isEmpty() && url.getRawQuery() == null ? url.resolve("/") : url;
    }

    /** Without symbolic links. A file that is not there has none to follow. */
    private static Path real(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException _) {
            return file.toAbsolutePath().normalize();
        }
    }
}
