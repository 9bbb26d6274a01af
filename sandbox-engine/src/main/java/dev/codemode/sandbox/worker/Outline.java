package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Syntax;
import java.util.List;

/**
 * What the parser found in a function body. Positions and lines refer to {@code code}.
 *
 * @param code the body, with its {@code export} keywords taken out
 * @param defaultExport the variable that holds the default export, or empty
 * @param returns whether it has a return statement of its own
 * @param onlyDeclares whether it is all declarations, none of which awaits
 * @param lastExpressions where the statements start whose value would be the body's last
 * @param unusedFunctions top-level functions that nothing else refers to
 * @param mayHaveTypeArguments whether a comparison could be a generic call, as in {@code new Set<string>(names)}
 */
record Outline(
        String code,
        String defaultExport,
        boolean returns,
        boolean onlyDeclares,
        List<Integer> lastExpressions,
        List<Function> unusedFunctions,
        List<Throw> throwSites,
        List<Integer> dynamicImports,
        List<Program.CallSite> callSites,
        boolean mayHaveTypeArguments,
        Syntax syntax) {

    record Function(String name, int line) {}

    /** The position is just after the keyword. */
    record Throw(int position, int line) {}
}
