package dev.codemode.connectors;

import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Small OpenAPI documents, and a server on loopback that stands for their API. */
final class ApiFixture implements BeforeEachCallback, AfterEachCallback {
    final SourceFixture sources = new SourceFixture();
    volatile MockServer.Handler behaviour = _ -> Answer.status(204);
    MockServer server;

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        server = sources.mock(request -> behaviour.answer(request));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        sources.close();
    }

    /** A document whose one operation is the tool {@code op}, given as the members of a YAML mapping. */
    Upstream operation(String method, String path, String members) throws IOException {
        return document("paths: {'%s': {%s: {operationId: op, %s}}}".formatted(path, method, members), "");
    }

    /** @param settings more of the entry, with single quotes */
    Upstream document(String yaml, String settings) throws IOException {
        write(
                "api/api.yaml",
                yaml.startsWith("swagger") || yaml.startsWith("openapi") ? yaml : "openapi: 3.0.3\n" + yaml);
        return sources.upstream(
                "{'openapi': 'api/api.yaml', 'baseUrl': '%s'%s}",
                server.url(), settings.isEmpty() ? "" : ", " + settings.replace('\'', '"'));
    }

    Path write(String name, String text) throws IOException {
        Path file = sources.folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    ToolResult call(Upstream api, String arguments) throws InterruptedException {
        return sources.call(api, "op", arguments);
    }

    Seen sent(Upstream api, String arguments) throws InterruptedException {
        return sent(api, "op", arguments);
    }

    Seen sent(Upstream api, String tool, String arguments) throws InterruptedException {
        ToolResult result = sources.call(api, tool, arguments);
        if (result.isError()) {
            throw new AssertionError(result.text());
        }
        return server.seen.getLast();
    }
}
