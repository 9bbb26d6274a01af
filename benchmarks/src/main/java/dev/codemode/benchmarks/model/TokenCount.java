package dev.codemode.benchmarks.model;

/** The tokens that a model read and wrote, and whether any of them were estimated. */
record TokenCount(long input, long output, boolean estimated) {
    static final TokenCount NONE = new TokenCount(0, 0, false);

    TokenCount plus(TokenCount other) {
        return new TokenCount(input + other.input, output + other.output, estimated || other.estimated);
    }

    long total() {
        return input + output;
    }
}
