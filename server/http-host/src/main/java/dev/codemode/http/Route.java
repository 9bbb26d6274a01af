package dev.codemode.http;

import java.io.IOException;

/** Serves some of the host's paths. Each request has a virtual thread, so a route may block. */
public interface Route {
    /** Returns false, without having answered, if the request is not for this route. May throw {@link HttpProblem}. */
    boolean serve(Exchange exchange) throws IOException, InterruptedException;
}
