package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Tool;
import dev.codemode.connectors.openapi.internal.syntax.PathTemplate;
import java.util.List;
import java.util.Optional;

/**
 * One operation, with all that it takes to make a call of it into a request.
 *
 * @param contentType one that the document gives as the value of a header, beside the types of the body
 */
record Operation(
        Tool tool,
        String method,
        Addresses.Target target,
        PathTemplate template,
        List<Parameter> parameters,
        RequestBody body,
        String accept,
        Optional<String> contentType,
        Security.Choice security) {

    SchemaView arguments() {
        return SchemaView.of(tool.inputSchema());
    }
}
