package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import java.util.List;
import java.util.Map;

/**
 * Which snippets are offered as tools.
 *
 * @param listed by name
 * @param reasons why each of the others is not, by key
 */
public record SnippetListing(SnippetContents snippets, List<SnippetEntry> listed, Map<String, String> reasons) {}
