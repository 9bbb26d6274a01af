package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.settings.Identity;
import java.security.SecureRandom;

/** Makes the ids of runs, and the seeds of their random numbers. */
public final class RunIds {
    private static final Lazy<SecureRandom> RANDOM = new Lazy<>(SecureRandom::new);
    private static final int ID_CHARS = 8;
    private static final int KEYED_ID_CHARS = 20;

    private RunIds() {}

    public static String newId() {
        StringBuilder id = new StringBuilder("r_");
        RANDOM.get()
                .ints(ID_CHARS, 0, Character.MAX_RADIX)
                .forEach(digit -> id.append(Character.forDigit(digit, Character.MAX_RADIX)));
        return id.toString();
    }

    /** The id of the first run that a user makes with this key. */
    public static String forKey(Identity user, String key) {
        return "r_" + Json.digest(user.qualify(key)).substring(0, KEYED_ID_CHARS);
    }

    public static long newSeed() {
        return RANDOM.get().nextLong();
    }
}
