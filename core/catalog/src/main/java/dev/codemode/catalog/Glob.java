package dev.codemode.catalog;

/** A pattern for names and values, in which {@code *} stands for any characters and {@code ?} for one. */
public record Glob(String pattern) {

    /** Returns only to the latest star, so no text can make it take exponential time. */
    public boolean matches(String text) {
        int inPattern = 0;
        int inText = 0;
        int star = -1;
        int coveredByStar = 0;
        while (inText < text.length()) {
            int expected = inPattern < pattern.length() ? pattern.charAt(inPattern) : -1;
            if (expected == '*') {
                star = inPattern++;
                coveredByStar = inText;
            } else if (expected == '?' || expected == text.charAt(inText)) {
                inPattern++;
                inText++;
            } else if (star >= 0) {
                inPattern = star + 1;
                inText = ++coveredByStar;
            } else {
                return false;
            }
        }
        return pattern.substring(inPattern).chars().allMatch(rest -> rest == '*');
    }
}
