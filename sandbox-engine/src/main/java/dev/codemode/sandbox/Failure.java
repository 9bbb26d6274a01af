package dev.codemode.sandbox;

/**
 * An error, written for the model that has to fix it.
 *
 * @param hint what to do about it, or empty
 * @param line counted from 1 in the text as submitted, or 0
 * @param dataJson the error's structured part, or empty
 */
public record Failure(ErrorCode code, String message, String hint, int line, String dataJson) {

    public Failure(ErrorCode code, String message) {
        this(code, message, "", 0, "");
    }

    public Failure withCode(ErrorCode code) {
        return new Failure(code, message, hint, line, dataJson);
    }

    public Failure withMessage(String message) {
        return new Failure(code, message, hint, line, dataJson);
    }

    /** Adds to the hint that is there. */
    public Failure withHint(String more) {
        return new Failure(code, message, (hint + "\n" + more).strip(), line, dataJson);
    }

    public Failure atLine(int line) {
        return new Failure(code, message, hint, line, dataJson);
    }

    public Failure withData(String dataJson) {
        return new Failure(code, message, hint, line, dataJson);
    }
}
