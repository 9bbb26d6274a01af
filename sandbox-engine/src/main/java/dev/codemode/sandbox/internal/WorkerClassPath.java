package dev.codemode.sandbox.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/**
 * Finds the code that a worker needs, wherever the gateway's own class loader has it. That may be in jars of its own,
 * merged into an application's jar, or nested in one. From the last two it is copied out, once.
 */
public final class WorkerClassPath {
    private static final String LANGUAGES = "META-INF/services/com.oracle.truffle.api.provider.TruffleLanguageProvider";

    private static final String SWC_VERSION = "2.2.0";

    /** One file of each library. Those that are not there are optional, or for another platform. */
    private static final List<String> MARKERS = List.of(
            "dev/codemode/sandbox/worker/WorkerMain.class",
            "org/graalvm/polyglot/Context.class",
            "org/graalvm/collections/EconomicMap.class",
            "org/graalvm/nativeimage/ImageInfo.class",
            "org/graalvm/word/WordBase.class",
            "org/graalvm/jniutils/JNI.class",
            "org/graalvm/shadowed/com/ibm/icu/text/Collator.class",
            "org/graalvm/shadowed/org/tukaani/xz/XZ.class",
            "com/oracle/truffle/api/Truffle.class",
            "com/oracle/truffle/js/lang/JavaScriptLanguage.class",
            "com/oracle/truffle/regex/RegexLanguage.class",
            "tools/jackson/core/JsonParser.class",
            "de/siegmar/fastcsv/reader/CsvReader.class",
            "com/caoccao/javet/swc4j/Swc4j.class",
            "libswc4j-linux-x86_64.v." + SWC_VERSION + ".so",
            "libswc4j-linux-arm64.v." + SWC_VERSION + ".so",
            "libswc4j-macos-x86_64.v." + SWC_VERSION + ".dylib",
            "libswc4j-macos-arm64.v." + SWC_VERSION + ".dylib",
            "libswc4j-windows-x86_64.v." + SWC_VERSION + ".dll");

    /** Where the JDK has no compiler for them to use, these would only slow the start. */
    private static final List<String> OPTIMISING_MARKERS = List.of(
            "com/oracle/truffle/runtime/OptimizedTruffleRuntime.class",
            "com/oracle/truffle/compiler/TruffleCompiler.class");

    private static final Pattern NEEDED = Pattern.compile(
            "(META-INF/(versions/\\d+|services|resources)/)?(dev/codemode/sandbox/|org.graalvm|com.oracle|tools/jackson/core/|de/siegmar/|com/caoccao|libswc4j|engine/).*|META-INF/graalvm/.*");

    private WorkerClassPath() {}

    /** A worker's class path. Copies are kept in the folder. */
    public static synchronized List<Path> find(Path folder) throws IOException {
        Map<String, URL> byContainer = new LinkedHashMap<>();
        for (String marker : hasGraalCompiler()
                ? Stream.concat(MARKERS.stream(), OPTIMISING_MARKERS.stream()).toList()
                : MARKERS) {
            URL url = WorkerClassPath.class.getClassLoader().getResource(marker);
            if (url != null) {
                byContainer.putIfAbsent(
                        url.toString().substring(0, url.toString().length() - marker.length()), url);
            }
        }
        List<Path> plain = byContainer.keySet().stream()
                .flatMap(container -> plainPath(container).stream())
                .toList();
        if (plain.size() == byContainer.size() && plain.size() > 1) {
            return plain;
        }
        List<JarFile> jars = new ArrayList<>();
        for (URL marker : byContainer.values()) {
            if (!(marker.openConnection() instanceof JarURLConnection inJar)) {
                throw new IOException("cannot get at the jar that holds " + marker);
            }
            // These are shared with the class loader, and so are not closed.
            jars.add(inJar.getJarFile());
        }
        Path copy = Files.createDirectories(folder)
                .resolve("worker-" + checksum(jars) + ".jar")
                .toAbsolutePath();
        if (!Files.exists(copy)) {
            Path draft = Files.createTempFile(folder, "worker-", ".tmp");
            try {
                merge(jars, draft);
                Files.move(draft, copy, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        }
        return List.of(copy);
    }

    /** Whether this is a GraalVM, which has the compiler as a native library. */
    public static boolean hasGraalCompiler() {
        String library = System.mapLibraryName("jvmcicompiler");
        return Stream.of("lib", "bin")
                .anyMatch(folder -> Files.exists(Path.of(System.getProperty("java.home"), folder, library)));
    }

    private static Optional<Path> plainPath(String container) {
        String file = container.replaceFirst("^jar:(.*)!/$", "$1");
        return file.startsWith("file:") && !file.contains("!/")
                ? Optional.of(Path.of(URI.create(file)))
                : Optional.empty();
    }

    private static String checksum(List<JarFile> jars) {
        return Long.toHexString(jars.stream()
                .flatMap(WorkerClassPath::needed)
                .mapToLong(JarEntry::getCrc)
                .reduce(0, (sum, crc) -> sum * 1_000_003 + crc));
    }

    /** Merging jars often loses the manifest's flag and one of the two languages, and the engine needs both. */
    private static void merge(List<JarFile> jars, Path target) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MULTI_RELEASE, "true");
        try (JarOutputStream merged =
                new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(target)), manifest)) {
            merged.setLevel(Deflater.BEST_SPEED);
            merged.putNextEntry(new JarEntry(LANGUAGES));
            merged.write("""
                    com.oracle.truffle.js.lang.JavaScriptLanguageProvider
                    com.oracle.truffle.regex.RegexLanguageProvider
                    """.getBytes(UTF_8));
            Set<String> written = new HashSet<>(Set.of(LANGUAGES));
            for (JarFile jar : jars) {
                for (JarEntry entry :
                        needed(jar).filter(each -> written.add(each.getName())).toList()) {
                    merged.putNextEntry(new JarEntry(entry.getName()));
                    try (InputStream content = jar.getInputStream(entry)) {
                        content.transferTo(merged);
                    }
                }
            }
        }
    }

    private static Stream<JarEntry> needed(JarFile jar) {
        return jar.stream()
                .filter(entry ->
                        !entry.isDirectory() && NEEDED.matcher(entry.getName()).matches());
    }
}
