package dev.codemode.sandbox.worker;

import com.caoccao.javet.swc4j.Swc4j;
import com.caoccao.javet.swc4j.Swc4jLibLoader;
import com.caoccao.javet.swc4j.interfaces.ISwc4jLibLoadingListener;
import java.io.File;

/** Loads swc's native library. It is unpacked under the workers' directory, since others can write to /tmp. */
final class SwcLibrary {
    private static final boolean LOADED = load();

    private SwcLibrary() {}

    static boolean isLoaded() {
        return LOADED;
    }

    private static boolean load() {
        Swc4jLibLoader.setLibLoadingListener(new ISwc4jLibLoadingListener() {
            @Override
            public File getLibPath() {
                return new File("swc").getAbsoluteFile();
            }
        });
        try {
            return !new Swc4j().getVersion().isEmpty();
        } catch (RuntimeException | LinkageError e) {
            System.err.println("cannot load swc: " + e);
            return false;
        }
    }
}
