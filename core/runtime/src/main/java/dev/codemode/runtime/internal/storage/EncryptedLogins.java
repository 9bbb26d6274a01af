package dev.codemode.runtime.internal.storage;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.PrivateFiles;
import dev.codemode.connectors.oauth.Vault;
import dev.codemode.runtime.internal.common.Lazy;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Encrypts the logins in another vault. Those that an earlier release stored are encrypted when it is first used. */
public final class EncryptedLogins implements Vault {
    private static final System.Logger LOG = System.getLogger(EncryptedLogins.class.getName());

    /** After a user's digest, in the names of their logins. No name of the owner's has it. */
    private static final String OF_USER = "_";

    private final Vault stored;
    private final Supplier<List<String>> names;
    private final Encryption encryption;
    private final boolean isSharedByNodes;
    private final Lazy<Boolean> migration = new Lazy<>(this::encryptPlainOnes);

    EncryptedLogins(Vault stored, Supplier<List<String>> names, Encryption encryption, boolean isSharedByNodes) {
        this.stored = stored;
        this.names = names;
        this.encryption = encryption;
        this.isSharedByNodes = isSharedByNodes;
    }

    /** The part of this vault that has one user's logins. */
    public Vault of(String user) {
        String prefix = user.isEmpty() ? "" : Json.digest(user) + OF_USER;
        return new Vault() {
            @Override
            public Optional<String> read(String name) throws IOException {
                return EncryptedLogins.this.read(prefix + name);
            }

            @Override
            public void write(String name, String text) throws IOException {
                EncryptedLogins.this.write(prefix + name, text);
            }

            @Override
            public <T> T exclusively(String name, PrivateFiles.Work<T> work) throws IOException {
                return EncryptedLogins.this.exclusively(prefix + name, work);
            }

            @Override
            public String toString() {
                return stored.toString();
            }
        };
    }

    @Override
    public Optional<String> read(String name) throws IOException {
        migrate();
        try {
            return stored.read(name).map(text -> plain(name, text));
        } catch (Encryption.KeyException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, "its login cannot be read: " + e.getMessage());
        }
    }

    @Override
    public void write(String name, String text) throws IOException {
        try {
            stored.write(name, staysPlain(name) ? text : encryption.encrypt(text, purposeOf(name)));
        } catch (Encryption.KeyException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public <T> T exclusively(String name, PrivateFiles.Work<T> work) throws IOException {
        migrate();
        return stored.exclusively(name, work);
    }

    public void migrate() {
        var _ = migration.get();
    }

    /** Encrypts each under the current key, and returns how many that were. The consumer is told of those that it cannot read. */
    public int encryptAnew(Consumer<String> problems) throws IOException {
        int count = 0;
        for (String name : names.get()) {
            try {
                count += encryptIf(name, text -> !encryption.isCurrent(text)) ? 1 : 0;
            } catch (Encryption.KeyException e) {
                problems.accept("the login " + name + ": " + e.getMessage());
            }
        }
        return count;
    }

    @Override
    public String toString() {
        return stored.toString();
    }

    private boolean encryptPlainOnes() {
        try {
            for (String name : names.get()) {
                var _ = encryptIf(name, text -> !Encryption.isEncrypted(text));
            }
            if (isSharedByNodes
                    && !encryption.isConfigured()
                    && names.get().stream().anyMatch(name -> !name.contains(OF_USER))) {
                LOG.log(
                        WARNING,
                        "the logins that all users share are not encrypted until codemode.encryptionKeys is set");
            }
        } catch (IOException | Encryption.KeyException e) {
            LOG.log(WARNING, "cannot encrypt the logins in {0}: {1}", stored, e.getMessage());
        }
        return true;
    }

    private boolean encryptIf(String name, Predicate<String> isDue) throws IOException {
        return stored.read(name).filter(isDue).isPresent()
                && !staysPlain(name)
                && stored.exclusively(name, () -> {
                    String text = plain(name, stored.read(name).orElseThrow());
                    stored.write(name, encryption.encrypt(text, purposeOf(name)));
                    return true;
                });
    }

    /**
     * Nodes have shared the owner's logins without having a key in common. Under the key of one node's home, the others
     * would lose them, and so would a container that is replaced.
     */
    private boolean staysPlain(String name) throws IOException {
        return isSharedByNodes
                && !encryption.isConfigured()
                && !name.contains(OF_USER)
                && stored.read(name).filter(Encryption::isEncrypted).isEmpty();
    }

    private String plain(String name, String text) {
        return Encryption.isEncrypted(text) ? encryption.decrypt(text, purposeOf(name)) : text;
    }

    private static String purposeOf(String name) {
        return "login " + name;
    }
}
