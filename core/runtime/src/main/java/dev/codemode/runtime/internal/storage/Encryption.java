package dev.codemode.runtime.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.PrivateFiles;
import dev.codemode.runtime.internal.common.Lazy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Encrypts what must not be readable from the database or a backup of it, with AES-256-GCM. The keys are the configured
 * ones, and those in a file of the home, which is made when it is first needed. The first encrypts, and all decrypt.
 */
public final class Encryption {
    private static final String PREFIX = "aes256gcm:";
    private static final Pattern FORM = Pattern.compile(PREFIX + "(\\p{XDigit}{8}):([\\w+/=]{38,}+)\\s*");
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;
    private static final int KEY_BYTES = 32;
    private static final Lazy<SecureRandom> RANDOM = new Lazy<>(SecureRandom::new);

    /** The keys of the configuration, or why they cannot be used, such as an unset variable. */
    public record Configured(List<String> keys, Optional<String> problem) {
        public boolean isSet() {
            return !keys.isEmpty() || problem.isPresent();
        }

        @Override
        public String toString() {
            return keys.size() + " keys";
        }
    }

    /** A key is missing or wrong. The message says what to do, and has nothing secret. */
    public static final class KeyException extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        KeyException(String message) {
            super(message);
        }
    }

    private final Path file;
    private volatile Configured configured = new Configured(List.of(), Optional.empty());

    Encryption(Path home) {
        this.file = home.resolve("encryption.key");
    }

    public void use(Configured keys) {
        configured = keys;
    }

    boolean isConfigured() {
        return configured.isSet();
    }

    static boolean isEncrypted(String stored) {
        return stored.startsWith(PREFIX);
    }

    /** Whether it is encrypted under the key that encrypts now. */
    public boolean isCurrent(String stored) {
        return stored.startsWith(PREFIX + idOf(currentKey()) + ":");
    }

    /** The purpose says whose it is, and what, so that it cannot be moved to another's row */
    public String encrypt(String text, String purpose) {
        String key = currentKey();
        byte[] nonce = new byte[NONCE_BYTES];
        RANDOM.get().nextBytes(nonce);
        try {
            byte[] sealed = cipher(Cipher.ENCRYPT_MODE, key, nonce, purpose).doFinal(text.getBytes(UTF_8));
            byte[] both = ByteBuffer.allocate(NONCE_BYTES + sealed.length)
                    .put(nonce)
                    .put(sealed)
                    .array();
            return PREFIX + idOf(key) + ":" + Base64.getEncoder().encodeToString(both);
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JDK has AES-GCM", e);
        }
    }

    public String decrypt(String stored, String purpose) {
        Matcher parts = FORM.matcher(stored);
        if (!parts.matches()) {
            throw damaged();
        }
        String key = Stream.concat(configured.keys().stream(), keysInHome().stream())
                .filter(known -> idOf(known).equals(parts.group(1)))
                .findFirst()
                .orElseThrow(() -> new KeyException(configured
                        .problem()
                        .orElse(
                                "it is encrypted under the key %s, which is neither in codemode.encryptionKeys nor in the home's %s"
                                        .formatted(parts.group(1), file.getFileName()))));
        try {
            byte[] both = Base64.getDecoder().decode(parts.group(2));
            return new String(
                    cipher(Cipher.DECRYPT_MODE, key, Arrays.copyOf(both, NONCE_BYTES), purpose)
                            .doFinal(both, NONCE_BYTES, both.length - NONCE_BYTES),
                    UTF_8);
        } catch (GeneralSecurityException | IllegalArgumentException _) {
            throw damaged();
        }
    }

    /** Has a new key encrypt from now on, unless the configuration says which does. The old ones stay, for backups. */
    public void renewKeyInHome() {
        if (!isConfigured()) {
            var _ = addKeyInHome(true);
        }
    }

    public String currentKeyId() {
        return idOf(currentKey());
    }

    private String currentKey() {
        Configured now = configured;
        now.problem().ifPresent(why -> {
            throw new KeyException(why);
        });
        return now.keys().stream()
                .findFirst()
                .or(() -> keysInHome().stream().findFirst())
                .orElseGet(() -> addKeyInHome(false));
    }

    /** It is read each time, since another process may have added one. */
    private List<String> keysInHome() {
        try {
            return Files.exists(file)
                    ? Files.readString(file)
                            .lines()
                            .map(String::strip)
                            .filter(line -> !line.isEmpty())
                            .toList()
                    : List.of();
        } catch (IOException e) {
            throw new KeyException("cannot read " + file + ": " + e.getMessage());
        }
    }

    /** Returns the first key of the file, which another process may just have made. */
    private String addKeyInHome(boolean evenIfThereIsOne) {
        try {
            return PrivateFiles.exclusively(Path.of(file + ".lock"), () -> {
                List<String> keys = new ArrayList<>(keysInHome());
                if (keys.isEmpty() || evenIfThereIsOne) {
                    byte[] key = new byte[KEY_BYTES];
                    RANDOM.get().nextBytes(key);
                    keys.addFirst(HexFormat.of().formatHex(key));
                    PrivateFiles.replace(file, String.join("\n", keys) + "\n");
                }
                return keys.getFirst();
            });
        } catch (IOException e) {
            throw new KeyException("cannot write " + file + ": " + e.getMessage());
        }
    }

    private static Cipher cipher(int mode, String key, byte[] nonce, String purpose) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(
                mode,
                new SecretKeySpec(MessageDigest.getInstance("SHA-256").digest(key.getBytes(UTF_8)), "AES"),
                new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(purpose.getBytes(UTF_8));
        return cipher;
    }

    private static String idOf(String key) {
        return Json.digest("the id of " + key).substring(0, 8);
    }

    private static KeyException damaged() {
        return new KeyException("what is stored is damaged, or has been changed");
    }
}
