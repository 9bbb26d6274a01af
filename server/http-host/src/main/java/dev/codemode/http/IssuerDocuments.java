package dev.codemode.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.nimbusds.jose.util.Resource;
import com.nimbusds.jose.util.ResourceRetriever;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Glob;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** Fetches an issuer's metadata and keys, through the same proxy and with the same authorities as all else. */
record IssuerDocuments(Network network) implements ResourceRetriever {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_BYTES = 1_000_000;

    @Override
    public Resource retrieveResource(URL address) throws IOException {
        Future<Resource> download = Detached.start(() -> download(address.toURI()));
        try {
            return download.get(TIMEOUT.toMillis(), MILLISECONDS);
        } catch (ExecutionException e) {
            throw new IOException(SourceException.from(e).getMessage(), e);
        } catch (TimeoutException e) {
            throw new IOException("it did not answer within " + TIMEOUT.toSeconds() + " s", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the request was cancelled", e);
        } finally {
            download.cancel(true);
        }
    }

    private Resource download(URI url) throws IOException, InterruptedException {
        Endpoint issuer = new Endpoint(url, Map.of(), Credentials.NONE, List.of(new Glob("*"))).over(network);
        try (Response response = issuer.send(Request.get(url, Map.of()))) {
            if (!response.isSuccess() || (Urls.isSecure(url) && !Urls.isSecure(response.url()))) {
                throw new SourceException(SourceException.Kind.REFUSED, response.describe(""));
            }
            return new Resource(new String(response.body().readNBytes(MAX_BYTES), UTF_8), response.mediaType());
        }
    }
}
