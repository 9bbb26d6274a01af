package dev.codemode.connectors.http;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import javax.net.ssl.SSLHandshakeException;

/** Sends one request straight to its host, with the JDK's client. That takes a few hundred milliseconds to load. */
final class JdkSender {
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .connectTimeout(Network.CONNECT_TIMEOUT)
            .executor(Thread::startVirtualThread)
            .build();

    private JdkSender() {}

    static Response send(Request request) throws SSLHandshakeException, InterruptedException {
        URI url = request.url();
        HttpRequest.Builder builder = HttpRequest.newBuilder(url)
                // Some servers stumble over the offer to upgrade that HTTP/2 makes without TLS.
                .version(Urls.isSecure(url) ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1)
                .method(
                        request.method(),
                        request.body().length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(request.body()));
        request.headers().forEach(builder::setHeader);
        try {
            HttpResponse<InputStream> answer = CLIENT.send(builder.build(), HttpResponse.BodyHandlers.ofInputStream());
            return new Response(url, answer.statusCode(), answer.headers(), answer.body());
        } catch (ConnectException | HttpConnectTimeoutException e) {
            throw Response.unreached(Urls.origin(url), e);
        } catch (SSLHandshakeException e) {
            throw e;
        } catch (IOException e) {
            throw Response.broken(url, e);
        }
    }
}
