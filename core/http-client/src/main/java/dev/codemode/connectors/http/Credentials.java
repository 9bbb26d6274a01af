package dev.codemode.connectors.http;

import java.util.Map;
import java.util.Optional;

/** Proof of identity that changes over time, unlike a configured header. */
public interface Credentials {
    Credentials NONE = new Credentials() {
        @Override
        public Optional<String> token() {
            return Optional.empty();
        }

        @Override
        public boolean renew(Optional<String> rejected, Challenge challenge) {
            return false;
        }
    };

    /** Headers that take the place of configured ones with their names. */
    default Map<String, String> headers() throws InterruptedException {
        return Map.of();
    }

    /** The bearer token to send. */
    Optional<String> token() throws InterruptedException;

    /** Returns whether there is a better token now. Throws {@link dev.codemode.catalog.SourceException} if only a person can get one. */
    boolean renew(Optional<String> rejected, Challenge challenge) throws InterruptedException;
}
