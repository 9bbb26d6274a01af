package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Syntax;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Before a script's first call, finds a later one that is bound to fail, so that the script does not half happen. */
public record Preflight(ToolDirectory directory, Masks masks, ArgumentValidator validator) {
    private static final Set<String> FUNCTION_METHODS = Set.of("call", "apply", "bind");

    /** The lower-case globals that have methods and are no servers. */
    private static final Set<String> OTHER_GLOBALS =
            Set.of("arg", "args", "console", "crypto", "csv", "performance", "snippets", "tools", "globalThis", "this");

    Optional<Failure> check(Syntax syntax) throws InterruptedException {
        for (Syntax.SureCall call : syntax.sureCalls()) {
            try {
                check(call);
            } catch (Refusal e) {
                if (e.failure().code() != ErrorCode.TOOL_UNAVAILABLE) {
                    return Optional.of(e.failure()
                            .atLine(call.line())
                            .withHint("This was found before the first call; nothing was sent."));
                }
            }
        }
        return Optional.empty();
    }

    private void check(Syntax.SureCall call) throws Refusal, InterruptedException {
        boolean underTools = call.path().getFirst().equals("tools");
        List<String> path = call.path().subList(underTools ? 1 : 0, call.path().size());
        List<String> members =
                path.subList(1, path.size() - (path.size() > 2 && path.getLast().equals("raw") ? 1 : 0));
        if (members.isEmpty() || (members.size() > 1 && FUNCTION_METHODS.contains(members.getLast()))) {
            return;
        }
        Optional<ServerName> server = directory
                .exactly(path.getFirst())
                .filter(name -> underTools
                        ? name.exact().equals(path.getFirst())
                        : name.isGlobal() && name.identifier().equals(path.getFirst()));
        if (server.isEmpty()) {
            if (!underTools) {
                checkDefined(path.getFirst(), members.getFirst());
            }
        } else if (directory.isLive(server.get())) {
            checkArguments(new ToolResolver(directory).resolve(server.get().exact(), String.join(".", members)), call);
        }
    }

    private void checkDefined(String root, String member) throws Refusal, InterruptedException {
        if (OTHER_GLOBALS.contains(root)
                || !root.matches("[a-z][a-zA-Z\\d]*")
                || member.equals("raw")
                || FUNCTION_METHODS.contains(member)) {
            return;
        }
        Failure undefined = new Failure(ErrorCode.SCRIPT_ERROR, "ReferenceError: " + root + " is not defined");
        Failure explained = new ToolResolver(directory).explainMissing(root + "." + member, undefined);
        if (explained.code() == ErrorCode.UNKNOWN_TOOL) {
            throw new Refusal(explained);
        }
    }

    /** A denied tool is left for the gate, which does not show its declaration. */
    private void checkArguments(NamedTool tool, Syntax.SureCall call) throws Refusal {
        if (call.argumentsJson().isEmpty() || !directory.isVisible(tool)) {
            return;
        }
        JsonNode known = masks.reveal(JsonTrees.parseFromScript(call.argumentsJson()));
        validator.check(tool, known, call.unknownKeys());
    }
}
