package dev.codemode.runtime.internal.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.settings.Webhook;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Checks a webhook's HMAC-SHA256 signature, in the form that its sender uses. */
@SuppressWarnings("ArrayRecordComponent") // These are never compared.
record WebhookSignature(Webhook hook, byte[] body, Function<String, Optional<String>> headers, Instant now) {
    private static final String ALGORITHM = "HmacSHA256";
    private static final List<String> USUAL_HEADERS =
            List.of("X-Hub-Signature-256", "Stripe-Signature", "Webhook-Signature", "Svix-Signature");

    /** What Stripe's and Standard Webhooks' own libraries allow. */
    private static final Duration WINDOW = Duration.ofMinutes(5);

    /** A sender signs twice while its secret is being changed. */
    private static final int MAX_SIGNATURES = 8;

    enum Scheme {
        /** Of the body alone, as GitHub and many others sign. */
        PLAIN,
        STRIPE,
        STANDARD
    }

    /** How the request is signed, if it is. Throws if it was, but too long ago. */
    Optional<Scheme> verify() {
        return hook.header().map(List::of).orElse(USUAL_HEADERS).stream()
                .filter(_ -> !hook.secret().isEmpty())
                .flatMap(name -> headers.apply(name).flatMap(value -> verify(name, value.strip())).stream())
                .findFirst();
    }

    private Optional<Scheme> verify(String header, String value) {
        byte[] key = hook.secret().getBytes(UTF_8);
        if (value.matches("(.*,)? *t=\\d+(,.*)?")) {
            String time = partsOf(value, ",", "t=").getFirst();
            return Optional.of(Scheme.STRIPE)
                    .filter(_ -> matches(key, time + ".", partsOf(value, ",", "v1=")) && requireRecent(time));
        }
        if (value.matches("v1\\w?,.*")) {
            String prefix = header.toLowerCase(Locale.ROOT).replaceFirst("signature$", "");
            String time = headers.apply(prefix + "timestamp").orElse("");
            String signed = headers.apply(prefix + "id").orElse("") + "." + time + ".";
            List<String> signatures = partsOf(value, " ", "v1,");
            // The standard's secrets are in base64, but some senders take what the user typed as it is.
            return Optional.of(Scheme.STANDARD)
                    .filter(_ -> (matches(decode(hook.secret().replaceFirst("^whsec_", "")), signed, signatures)
                                    || matches(key, signed, signatures))
                            && requireRecent(time));
        }
        return Optional.of(Scheme.PLAIN).filter(_ -> matches(key, "", List.of(value.replaceFirst("^sha256=", ""))));
    }

    /** Only a sender that knows the secret gets this far, so the reason gives nothing away. */
    private boolean requireRecent(String seconds) {
        if (!seconds.matches("\\d{1,12}")
                || Math.abs(now.getEpochSecond() - Long.parseLong(seconds)) > WINDOW.toSeconds()) {
            throw RequestException.notAllowed(
                    "the signature's time is more than " + WINDOW.toMinutes() + " minutes from this server's");
        }
        return true;
    }

    /** Each signature is in hex or base64. */
    private boolean matches(byte[] key, String beforeBody, List<String> signatures) {
        if (key.length == 0) {
            return false;
        }
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            mac.update(beforeBody.getBytes(UTF_8));
            byte[] expected = mac.doFinal(body);
            return signatures.stream()
                    .anyMatch(given -> MessageDigest.isEqual(
                            expected,
                            given.matches("\\p{XDigit}{64}") ? HexFormat.of().parseHex(given) : decode(given)));
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has " + ALGORITHM, e);
        }
    }

    private static List<String> partsOf(String value, String separator, String start) {
        return Stream.of(value.split(separator, -1))
                .map(String::strip)
                .filter(part -> part.startsWith(start))
                .map(part -> part.substring(start.length()))
                .limit(MAX_SIGNATURES)
                .toList();
    }

    /** Empty if the text is no base64. */
    private static byte[] decode(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException _) {
            return new byte[0];
        }
    }
}
