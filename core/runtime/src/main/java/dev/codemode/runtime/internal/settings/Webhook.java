package dev.codemode.runtime.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.Secrets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A request whose body is signed with a shared secret. Not a record, whose text would show that. */
public final class Webhook implements Trigger.Cause {
    private static final String ALGORITHM = "HmacSHA256";

    private final String header;
    private final String secret;

    private Webhook(String header, String secret) {
        this.header = header;
        this.secret = secret;
    }

    static Webhook read(Section section, Variables variables, Secrets secrets) {
        section.allowOnly(List.of("secret", "header"));
        Section place = section.get("secret").required();
        String secret = variables.expand(place.string().orElse("?"));
        variables.lacking().ifPresentOrElse(what -> place.warning("lets no request in: it uses " + what), () -> {
            if (secret.isEmpty()) {
                place.problem("is empty");
            }
        });
        new SecretSpotter(secrets::learn).add(place.path(), secret);
        return new Webhook(
                section.get("header").string().orElse("X-Hub-Signature-256"),
                variables.lacking().isPresent() ? "" : secret);
    }

    @Override
    public String describe() {
        return "webhook";
    }

    public String header() {
        return header;
    }

    /** The signature is in hex or base64, with or without {@code sha256=} in front. */
    public boolean isSigned(byte[] body, String signature) {
        if (secret.isEmpty()) {
            return false;
        }
        String digits = signature.strip().replaceFirst("^sha256=", "");
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), ALGORITHM));
            return MessageDigest.isEqual(
                    mac.doFinal(body),
                    digits.length() == 2 * mac.getMacLength()
                            ? HexFormat.of().parseHex(digits)
                            : Base64.getDecoder().decode(digits));
        } catch (IllegalArgumentException _) {
            return false;
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has " + ALGORITHM, e);
        }
    }
}
