package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.NamedTool;
import java.util.List;
import java.util.Optional;

/** What has done a query's job before, for an answer to lead with. */
public interface Precedents {
    Precedents NONE = (_, _, _) -> Optional.empty();

    /**
     * How an answer begins.
     *
     * @param lines what is said above the declarations, as plain text
     * @param tools those to declare first: the snippet, or what the script calls
     */
    record Lead(List<String> lines, List<NamedTool> tools) {}

    /**
     * Nothing if the job is new.
     *
     * @param hits what a search for the query has found, best first
     * @param visible all that was searched
     */
    Optional<Lead> find(String query, List<NamedTool> hits, List<NamedTool> visible) throws InterruptedException;
}
