package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource.Listing;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/**
 * What is kept of a document once it is read.
 *
 * @param stamps of the files beside it that it refers to
 */
record LoadedApi(
        Listing listing,
        Map<String, Operation> operations,
        Presets presets,
        List<String> warnings,
        List<String> neededCredentials,
        Map<Path, String> stamps) {

    private static final String ABOUT_RAW = """
            A tool's .raw(args) gives {status, headers, next?, content: [{text}]}, also for a 304 or an error. \
            Header names are in lower case, and next is the args for the page that Link names.""";

    static LoadedApi read(OpenApi api, ApiAccess access) throws InterruptedException {
        DocumentFiles files = new DocumentFiles(api, access);
        Document document = new Document(files.root(), files);
        Addresses addresses = new Addresses(api, access, document);
        Security security = new Security(api, access, document, addresses);
        List<Operation> operations = new OperationReader(document, addresses, security).operations();
        security.reportUnused();
        access.account().ifPresent(account -> account.declare(security.flows()));
        JsonNode info = document.root().path("info");
        String title = Json.text(info.path(info.has("summary") ? "summary" : "title"));
        return new LoadedApi(
                new Listing(
                        (title + "\n" + ABOUT_RAW).strip(),
                        operations.stream().map(Operation::tool).toList()),
                operations.stream()
                        .collect(Collectors.toMap(operation -> operation.tool().name(), Function.identity())),
                security.presets(),
                document.warnings(),
                security.needs(),
                files.stamps());
    }

    boolean hasEditedFiles() {
        return stamps.entrySet().stream()
                .anyMatch(file -> !ConfigFile.stamp(file.getKey()).equals(file.getValue()));
    }
}
