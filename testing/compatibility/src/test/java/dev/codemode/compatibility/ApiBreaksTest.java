package dev.codemode.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The comparison itself, on classes that are changed on purpose. */
class ApiBreaksTest {
    @TempDir
    private Path folder;

    @Test
    void findsEachKindOfBreak() throws IOException {
        assertThat(breaks("shop", """
                        public static class Gone {}
                        public static class Hidden {}
                        public static class Open {}
                        public static class Resource implements AutoCloseable { public void close() {} }
                        public interface Listener { void heard(); }
                        public enum State { OPEN, SHUT }
                        public record Order(int id) {}
                        public void removed() {}
                        public int retyped() { return 0; }
                        public java.util.List<String> names() { return null; }
                        public void take(java.util.List<String> names) {}
                        public void save() {}
                        """, """
                        static class Hidden {}
                        public static final class Open {}
                        public static class Resource { public void close() {} }
                        public interface Listener { void heard(); void saw(); }
                        public enum State { OPEN }
                        public record Order(int id, String note) {}
                        public long retyped() { return 0; }
                        public java.util.List<Integer> names() { return null; }
                        public void take(java.util.List<Integer> names) {}
                        public void save() throws Exception {}
                        """))
                .contains(
                        "shop.Api$Gone: CLASS_REMOVED",
                        "shop.Api$Hidden: CLASS_REMOVED",
                        "shop.Api$Open: CLASS_NOW_NOT_EXTENDABLE",
                        "shop.Api$Resource implements java.lang.AutoCloseable: INTERFACE_REMOVED",
                        "shop.Api$Listener.saw(): METHOD_ADDED_TO_INTERFACE",
                        "shop.Api$State.SHUT: FIELD_REMOVED",
                        "new shop.Api$Order(int): CONSTRUCTOR_REMOVED",
                        "shop.Api.removed(): METHOD_REMOVED",
                        "shop.Api.retyped(): METHOD_RETURN_TYPE_CHANGED",
                        "shop.Api.names(): METHOD_RETURN_TYPE_GENERICS_CHANGED",
                        "shop.Api.take(java.util.List): METHOD_PARAMETER_GENERICS_CHANGED",
                        "shop.Api.save(): METHOD_NOW_THROWS_CHECKED_EXCEPTION");
    }

    @Test
    void allowsAdditionsAndChangesToWhatNoProgramCouldUse() throws IOException {
        assertThat(breaks("shop", """
                        public interface Listener { void heard(); }
                        public record Order(int id) {}
                        interface Hidden { record Nested() {} }
                        public void old() {}
                        void helper() {}
                        """, """
                        public interface Listener { void heard(); default void saw() {} }
                        public record Order(int id, String note) { public Order(int id) { this(id, ""); } }
                        @Deprecated public void old() {}
                        public void added() {}
                        """)).isEmpty();
    }

    @Test
    void ignoresInternalPackages() throws IOException {
        assertThat(breaks("shop.internal.stock", "public void removed() {}", ""))
                .isEmpty();
    }

    private List<String> breaks(String packageName, String before, String after) throws IOException {
        return ApiBreaks.between(
                List.of(compile("before", packageName, before)), List.of(compile("after", packageName, after)));
    }

    private Path compile(String version, String packageName, String members) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(version));
        Path source = Files.writeString(
                classes.resolve("Api.java"), "package %s; public class Api { %s }".formatted(packageName, members));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        Path jar = folder.resolve(version + ".jar");
        new ApiJar(classes).write(jar);
        return jar;
    }
}
