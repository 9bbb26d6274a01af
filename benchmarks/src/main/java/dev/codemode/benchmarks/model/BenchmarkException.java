package dev.codemode.benchmarks.model;

/** The benchmark cannot go on, for a reason that says nothing of the model's skill. The message is for the user. */
final class BenchmarkException extends RuntimeException {
    private static final long serialVersionUID = 1;

    BenchmarkException(String message) {
        super(message);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
