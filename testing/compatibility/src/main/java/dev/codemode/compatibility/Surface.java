package dev.codemode.compatibility;

import java.io.IOException;
import java.util.List;

/** One kind of name that a running product answers to, such as its routes. A release has a text file of each. */
interface Surface {

    /** The name of that file, without {@code .txt}. */
    String name();

    /**
     * The lines of the file, for the product at hand. What the product cannot list is tried from the strings.
     *
     * @param given lines from the file of this name in {@code inputs}, for what cannot be found out that way either
     */
    List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException;

    /** Those of the lines that are not true of the product at hand. */
    List<String> missing(List<String> lines) throws IOException, InterruptedException;

    /** The candidates that are true of the product at hand. */
    default List<String> confirmed(List<String> candidates) throws IOException, InterruptedException {
        List<String> missing = missing(candidates);
        return candidates.stream().filter(line -> !missing.contains(line)).toList();
    }
}
