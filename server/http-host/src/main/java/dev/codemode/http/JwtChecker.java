package dev.codemode.http;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.ResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Urls;
import dev.codemode.runtime.AuthSettings;
import dev.codemode.runtime.User;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Checks tokens against one issuer's keys, which are fetched when the first arrives and whenever they may have changed.
 */
final class JwtChecker {
    private static final System.Logger LOG = System.getLogger(JwtChecker.class.getName());

    private static final Duration BETWEEN_DISCOVERIES = Duration.ofSeconds(5);

    private final AuthSettings.Jwt settings;
    private final ResourceRetriever documents;
    private final InstantSource clock;
    private @Nullable DefaultJWTProcessor<SecurityContext> processor;
    private Instant nextDiscovery = Instant.MIN;

    JwtChecker(AuthSettings.Jwt settings, Network network, InstantSource clock) {
        this.documents = new IssuerDocuments(network);
        this.settings = settings;
        this.clock = clock;
    }

    static Optional<User> userOf(JsonNode identity, AuthSettings.Jwt settings, Instant now) {
        boolean holds = Json.text(identity.path("settings")).equals(Json.digest(settings.toString()))
                && identity.path("expires").asLong(0) > now.toEpochMilli();
        return holds
                ? Optional.of(new User(
                        Json.text(identity.path("name")),
                        Json.isTrue(identity.path("admin")) ? User.Role.ADMIN : User.Role.USER,
                        false))
                : Optional.empty();
    }

    Optional<JsonNode> verify(String token) {
        try {
            SignedJWT signed = SignedJWT.parse(token);
            JsonNode claims = Json.parse(processor().process(signed, null).toString());
            String name = Json.text(claim(claims, settings.nameClaim()));
            JsonNode roles = claim(claims, settings.roleClaim());
            boolean isAdmin = (roles.isArray()
                            ? roles.valueStream().map(Json::text)
                            : Stream.of(Json.text(roles).split(" ", -1)))
                    .anyMatch(settings.adminRole()::equals);
            return Optional.<JsonNode>of(Json.object()
                            .put("name", name)
                            .put("admin", isAdmin)
                            .put("expires", claims.path("exp").asLong(0) * 1000)
                            .put("settings", Json.digest(settings.toString())))
                    .filter(_ -> User.isName(name));
        } catch (RateLimitReachedException _) {
            // Its key is unknown, and the keys have only just been fetched.
            return Optional.empty();
        } catch (KeySourceException | IOException e) {
            LOG.log(WARNING, "cannot get the keys of {0}: {1}", settings.issuer(), e.getMessage());
            throw new HttpProblem(503, "The issuer's keys cannot be fetched").withHeader("Retry-After", "5");
        } catch (ParseException | BadJOSEException | JOSEException e) {
            LOG.log(DEBUG, "refused a token: {0}", e.getMessage());
            return Optional.empty();
        }
    }

    private static JsonNode claim(JsonNode claims, String name) {
        return claims.has(name) ? claims.path(name) : claims.at("/" + name.replace('.', '/'));
    }

    private synchronized DefaultJWTProcessor<SecurityContext> processor() throws IOException {
        if (processor == null) {
            URL keys = (settings.keys().isPresent() ? settings.keys().get() : discoverKeys()).toURL();
            // With a shared-secret algorithm, anybody could sign with the public key.
            Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
            algorithms.addAll(JWSAlgorithm.Family.EC);
            processor = new DefaultJWTProcessor<>();
            processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                    JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), new JOSEObjectType("application/at+jwt"), null));
            processor.setJWSKeySelector(new JWSVerificationKeySelector<>(
                    algorithms,
                    JWKSourceBuilder.create(keys, documents)
                            .refreshAheadCache(false)
                            .outageTolerant(true)
                            .build()));
            processor.setJWTClaimsSetVerifier(
                    new DefaultJWTClaimsVerifier<>(
                            settings.audience(),
                            new JWTClaimsSet.Builder().issuer(settings.issuer()).build(),
                            Set.of("exp")) {
                        @Override
                        @SuppressWarnings("JavaUtilDate") // The library asks for a Date.
                        protected Date currentTime() {
                            return Date.from(clock.instant());
                        }
                    });
        }
        return processor;
    }

    private URI discoverKeys() throws IOException {
        IOException failure = new IOException("its metadata names none; set auth.jwt.jwksUrl");
        if (clock.instant().isAfter(nextDiscovery)) {
            URI issuer = URI.create(settings.issuer().replaceFirst("/$", ""));
            for (String place : List.of(
                    issuer + "/.well-known/openid-configuration",
                    Urls.origin(issuer) + "/.well-known/oauth-authorization-server" + issuer.getRawPath())) {
                try {
                    JsonNode metadata = Json.parseOrString(documents
                            .retrieveResource(URI.create(place).toURL())
                            .getContent());
                    Optional<URI> keys = Urls.parse(Json.text(metadata.path("jwks_uri")))
                            .filter(url -> Urls.isSecure(url) || Urls.isLoopback(Urls.host(url)));
                    if (keys.isPresent()) {
                        return keys.get();
                    }
                } catch (IOException e) {
                    failure = e;
                }
            }
            nextDiscovery = clock.instant().plus(BETWEEN_DISCOVERIES);
        }
        throw failure;
    }
}
