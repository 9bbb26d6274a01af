package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** The prompts and resources of whichever instance a {@link CredentialedSource} has. */
record CredentialedOfferings(CredentialedSource source) implements Offerings {
    @Override
    public boolean isConnected() {
        return source.running()
                .flatMap(instance -> instance.source().offerings())
                .filter(Offerings::isConnected)
                .isPresent();
    }

    @Override
    public CompletableFuture<Lists> lists(boolean afresh) {
        return source.future(ServerInstance::lists, own -> of(own).lists(afresh), afresh);
    }

    @Override
    public JsonNode complete(JsonNode params) throws InterruptedException {
        return source.use(
                instance -> instance.withholder().clean(of(instance.source()).complete(params)));
    }

    @Override
    public void subscribe(String uri) throws InterruptedException {
        var _ = source.use(instance -> {
            of(instance.source()).subscribe(uri);
            return true;
        });
    }

    /** A subscription keeps the server from being idle. */
    @Override
    public long updatesOf(String uri) {
        try {
            return source.keepUsing(instance -> of(instance.source()).updatesOf(uri));
        } catch (SourceException _) {
            return 0;
        }
    }

    private static Offerings of(ToolSource source) {
        return source.offerings()
                .orElseThrow(() -> new SourceException(SourceException.Kind.UNAVAILABLE, "its entry is incomplete"));
    }
}
