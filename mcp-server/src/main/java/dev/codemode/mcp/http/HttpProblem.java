package dev.codemode.mcp.http;

import java.util.HashMap;
import java.util.Map;

/** A request that is answered with an error status. The message is for the client. */
public final class HttpProblem extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final transient Map<String, String> headers = new HashMap<>();

    public HttpProblem(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public HttpProblem withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public int status() {
        return status;
    }

    public Map<String, String> headers() {
        return headers;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
