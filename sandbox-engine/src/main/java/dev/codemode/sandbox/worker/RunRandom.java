package dev.codemode.sandbox.worker;

import java.util.SplittableRandom;

/**
 * A script's randomness, from its seed. The two streams are apart so that adding a {@code Math.random()} to a resumed
 * script does not change the UUIDs that it has already sent.
 */
final class RunRandom {
    private final SplittableRandom numbers;
    private final SplittableRandom bytes;

    RunRandom(long seed) {
        numbers = new SplittableRandom(seed);
        bytes = numbers.split();
    }

    double nextDouble() {
        return numbers.nextDouble();
    }

    int nextByte() {
        return bytes.nextInt(256);
    }
}
