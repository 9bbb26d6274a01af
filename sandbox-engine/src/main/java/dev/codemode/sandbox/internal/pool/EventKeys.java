package dev.codemode.sandbox.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.sandbox.wire.Report;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Names each call and timer by what it is and how many like it came before. The keys are stored with a run. */
final class EventKeys {
    private static final int DIGEST_BYTES = 12;

    private final Map<String, Integer> occurrences = new HashMap<>();
    private final MessageDigest digest = sha256();

    String of(Report.CallRequest call) {
        digest.update(String.join("\0", call.server(), call.tool(), String.valueOf(call.raw()), "")
                .getBytes(UTF_8));
        digest.update(call.argumentsJson().getBytes(UTF_8));
        return numbered("call " + HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES));
    }

    String of(Report.TimerRequest timer) {
        return numbered("timer " + timer.delayMillis());
    }

    private String numbered(String key) {
        return key + " #" + occurrences.merge(key, 1, Integer::sum);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }
}
