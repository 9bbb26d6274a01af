package dev.codemode.http;

import dev.codemode.runtime.NotAllowedException;
import dev.codemode.runtime.NotFoundException;
import dev.codemode.runtime.QueueFullException;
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

    public static HttpProblem noSuchPath() {
        return new HttpProblem(404, "There is nothing here");
    }

    /** The status for what the gateway has refused. */
    public static HttpProblem of(IllegalArgumentException refusal) {
        int status = switch (refusal) {
            case NotFoundException _ -> 404;
            case NotAllowedException _ -> 403;
            case QueueFullException _ -> 429;
            default -> 400;
        };
        return new HttpProblem(status, String.valueOf(refusal.getMessage()));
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
