package dev.codemode.catalog.internal;

import java.util.regex.Pattern;

/** A schema's pattern, which runs in the gateway on text from elsewhere, and so must not be able to run for ever. */
public final class BoundedRegex {
    private static final long BASE_STEPS = 1_000_000;
    private static final long STEPS_PER_CHAR = 20;

    private final Pattern pattern;

    public BoundedRegex(String pattern) {
        this.pattern = Pattern.compile(pattern);
    }

    /** Throws once the search has taken too many steps. */
    public boolean find(String text) {
        return pattern.matcher(new MeteredText(text)).find();
    }

    private static final class MeteredText implements CharSequence {
        private final String text;
        private long stepsLeft;

        MeteredText(String text) {
            this.text = text;
            this.stepsLeft = BASE_STEPS + STEPS_PER_CHAR * text.length();
        }

        @Override
        public char charAt(int index) {
            if (--stepsLeft < 0) {
                throw new IllegalStateException("the pattern takes too long");
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
