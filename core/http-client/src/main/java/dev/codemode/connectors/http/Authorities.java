package dev.codemode.connectors.http;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.codemode.catalog.SourceException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The certificate authorities to trust: the JDK's, the system's, and those in the files that variables name. */
final class Authorities {
    static final List<String> VARIABLES =
            List.of("SSL_CERT_FILE", "SSL_CERT_DIR", "NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE");

    private static final System.Logger LOG = System.getLogger(Authorities.class.getName());

    /** Debian and Alpine; Red Hat; SUSE; macOS and the BSDs. */
    private static final List<String> SYSTEM_FILES = List.of(
            "/etc/ssl/certs/ca-certificates.crt",
            "/etc/pki/tls/certs/ca-bundle.crt",
            "/etc/ssl/ca-bundle.pem",
            "/etc/ssl/cert.pem");

    private static final Pattern PEM = Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*+-----END CERTIFICATE-----");

    private final Map<String, String> variables;
    private final Set<String> withoutCertificates = new ConcurrentSkipListSet<>();

    Authorities(Map<String, String> variables) {
        this.variables = variables;
    }

    /** Whether a handshake failed only because no known authority vouches for the server. */
    static boolean lackTheIssuer(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CertPathBuilderException || (cause != null && lackTheIssuer(cause));
    }

    SSLContext context() {
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (Certificate authority : all()) {
                store.setCertificateEntry(String.valueOf(store.size()), authority);
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trustIn(store).getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, "cannot set up TLS: " + e.getMessage());
        }
    }

    /** What to do about a server whose authority is not among these. */
    String advice() {
        return "its certificate is from an authority that is not known here. "
                + (withoutCertificates.isEmpty()
                        ? "Name that authority's PEM file in SSL_CERT_FILE or NODE_EXTRA_CA_CERTS"
                        : "No certificate could be read from " + String.join(", ", withoutCertificates));
    }

    private Set<Certificate> all() throws GeneralSecurityException {
        Set<Certificate> all = new HashSet<>();
        for (var manager : trustIn(null).getTrustManagers()) {
            if (manager instanceof X509TrustManager jdk) {
                all.addAll(List.of(jdk.getAcceptedIssuers()));
            }
        }
        SYSTEM_FILES.forEach(file -> all.addAll(readFrom(new File(file))));
        for (String name : VARIABLES) {
            String paths = variables.getOrDefault(name, "");
            List<Certificate> found = Stream.of(paths.split(File.pathSeparator, -1))
                    .flatMap(path -> readFrom(new File(path)).stream())
                    .toList();
            if (found.isEmpty() && !paths.isEmpty()) {
                withoutCertificates.add(name + "=" + paths);
            }
            all.addAll(found);
        }
        return all;
    }

    /** A file, or the files of a folder. */
    private static List<Certificate> readFrom(File place) {
        File[] inside = place.listFiles();
        List<Certificate> found = new ArrayList<>();
        for (File file : inside == null ? new File[] {place} : inside) {
            try {
                if (file.isFile()) {
                    PEM.matcher(Files.readString(file.toPath(), ISO_8859_1))
                            .results()
                            .forEach(block -> parse(block.group()).ifPresent(found::add));
                }
            } catch (IOException e) {
                LOG.log(DEBUG, "cannot read {0}: {1}", file, e.getMessage());
            }
        }
        return found;
    }

    /** One at a time, so that a certificate that the JDK dislikes does not cost the rest of its file. */
    private static Optional<Certificate> parse(String pem) {
        try {
            return Optional.of(CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(pem.getBytes(ISO_8859_1))));
        } catch (CertificateException e) {
            LOG.log(DEBUG, "skipped a certificate: {0}", e.getMessage());
            return Optional.empty();
        }
    }

    private static TrustManagerFactory trustIn(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory;
    }
}
