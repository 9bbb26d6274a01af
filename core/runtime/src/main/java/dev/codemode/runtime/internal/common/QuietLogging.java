package dev.codemode.runtime.internal.common;

import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Keeps a program that has not set up {@code java.util.logging} from printing the gateway's routine messages, and the
 * start-up remarks of its libraries. Warnings and errors still show. In any other program this changes nothing.
 */
public final class QuietLogging {
    private static final String SLF4J_VERBOSITY = "slf4j.internal.verbosity";

    /** A logger that nobody holds is collected, and forgets its level. */
    private static final Logger GATEWAY = Logger.getLogger("dev.codemode");

    /** Lucene warns that it lacks a vector API, which the gateway's search has no use for. */
    private static final Logger LUCENE = Logger.getLogger("org.apache.lucene.internal.vectorization");

    private QuietLogging() {}

    public static void applyUnlessSetUp() {
        if (!hasDefaultLogging()) {
            return;
        }
        setUnlessSet(GATEWAY, Level.WARNING);
        setUnlessSet(LUCENE, Level.SEVERE);
        beforeSlf4jLoads();
    }

    /** It would print three lines to say that it has no provider. */
    public static void beforeSlf4jLoads() {
        if (hasDefaultLogging()
                && QuietLogging.class
                                .getClassLoader()
                                .getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider")
                        == null) {
            System.getProperties().putIfAbsent(SLF4J_VERBOSITY, "ERROR");
        }
    }

    private static boolean hasDefaultLogging() {
        Logger root = Logger.getLogger("");
        return System.getProperty("java.util.logging.config.file") == null
                && System.getProperty("java.util.logging.config.class") == null
                && Level.INFO.equals(root.getLevel())
                && root.getHandlers().length == 1
                && root.getHandlers()[0] instanceof ConsoleHandler;
    }

    private static void setUnlessSet(Logger logger, Level level) {
        if (logger.getLevel() == null) {
            logger.setLevel(level);
        }
    }
}
