package dev.codemode.mcp;

import dev.codemode.catalog.SourceException;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.NotFoundException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns the failures of {@link Offers} into JSON-RPC errors. */
final class OfferErrors {
    interface Request {
        ObjectNode answer() throws InterruptedException;
    }

    private OfferErrors() {}

    /** @param subject the error's data, which says what was asked for */
    static ObjectNode translate(int notFound, JsonNode subject, Request request) throws InterruptedException {
        try {
            return request.answer();
        } catch (NotFoundException e) {
            throw new RpcException(notFound, String.valueOf(e.getMessage()), subject);
        } catch (IllegalArgumentException e) {
            throw new RpcException(RpcException.INVALID_PARAMS, String.valueOf(e.getMessage()), subject);
        } catch (SourceException e) {
            throw new RpcException(RpcException.INTERNAL_ERROR, e.getMessage(), subject);
        }
    }
}
