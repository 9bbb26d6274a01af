package dev.codemode.runtime;

import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.gateway.Gateway;
import dev.codemode.runtime.internal.gateway.UserScope;
import dev.codemode.runtime.internal.settings.Identity;

/** How the public types reach the gateway as one user. Internal exceptions become public ones here. */
record UserAccess(Gateway gateway, Identity user) {
    interface Action<E extends Exception> {
        void doIn(UserScope scope) throws E;
    }

    <T, E extends Exception> T get(Gateway.Work<T, E> work) throws E {
        try {
            return gateway.serve(user, work);
        } catch (RequestException e) {
            throw published(e);
        }
    }

    <E extends Exception> void run(Action<E> action) throws E {
        var _ = get(scope -> {
            action.doIn(scope);
            return true;
        });
    }

    private static IllegalArgumentException published(RequestException internal) {
        String message = String.valueOf(internal.getMessage());
        IllegalArgumentException published = switch (internal.kind()) {
            case NOT_FOUND -> new NotFoundException(message);
            case NOT_ALLOWED -> new NotAllowedException(message);
            case QUEUE_FULL -> new QueueFullException(message);
        };
        published.setStackTrace(internal.getStackTrace());
        return published;
    }
}
