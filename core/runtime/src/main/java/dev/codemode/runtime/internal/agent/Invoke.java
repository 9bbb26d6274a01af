package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.run.RunSpec;
import java.util.List;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The tool {@code invoke}. Its calls are the argument of one fixed script. */
final class Invoke {
    private static final String SCRIPT = Text.resource(Invoke.class, "invoke.js");

    private Invoke() {}

    /** Problems are noted in the input. With no calls, a run that is resumed keeps its own. */
    static RunSpec read(Section input, RunSpec base) {
        if (base.resume() != null && input.get("calls").node().isEmpty()) {
            return base.withCode("", RunSpec.Writer.GATEWAY);
        }
        ObjectNode argument =
                Json.object().put("parallel", input.get("parallel").bool().orElse(false));
        ArrayNode calls = argument.putArray("calls");
        for (Section call : input.get("calls").required().elements()) {
            call.required().allowOnly(List.of("server", "tool", "parameters", "arguments"));
            Section parameters = call.get(call.get("arguments").isPresent() ? "arguments" : "parameters");
            calls.addObject()
                    .put("server", call.get("server").required().string().orElse(""))
                    .put("tool", call.get("tool").required().string().orElse(""))
                    .set("parameters", parameters.keys().isEmpty() ? Json.object() : parameters.node());
        }
        return base.withCode(SCRIPT, RunSpec.Writer.GATEWAY).withArgument(argument);
    }
}
