package dev.codemode.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.codemode");

    @Test
    void eachModuleUsesOnlyThoseThatItMay() {
        LayeredArchitecture modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String module : List.of(
                "catalog",
                "protocol",
                "typegen",
                "sandbox",
                "connectors",
                "store",
                "snippets",
                "runtime",
                "http",
                "mcp",
                "console",
                "cli")) {
            modules = modules.layer(module).definedBy("dev.codemode." + module + "..");
        }
        modules.whereLayer("catalog")
                .mayNotAccessAnyLayer()
                .whereLayer("typegen")
                .mayOnlyAccessLayers("catalog")
                .whereLayer("sandbox")
                .mayNotAccessAnyLayer()
                .whereLayer("protocol")
                .mayOnlyAccessLayers("catalog")
                .whereLayer("connectors")
                .mayOnlyAccessLayers("catalog", "protocol")
                .whereLayer("store")
                .mayNotAccessAnyLayer()
                .whereLayer("snippets")
                .mayOnlyAccessLayers("catalog", "sandbox", "store")
                .whereLayer("runtime")
                .mayOnlyAccessLayers("catalog", "typegen", "sandbox", "connectors", "store", "snippets")
                .whereLayer("mcp")
                .mayOnlyAccessLayers("catalog", "protocol", "runtime", "http")
                .whereLayer("http")
                .mayOnlyAccessLayers("catalog", "connectors", "runtime")
                .whereLayer("console")
                .mayOnlyAccessLayers("catalog", "runtime", "http")
                .check(CLASSES);
    }

    @Test
    void onlyAWorkerLoadsAnEngineOrAParser() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.codemode.sandbox.worker")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.graalvm..", "com.oracle..", "com.caoccao..")
                .check(CLASSES);
    }

    @Test
    void theEnginesUnsupportedApiIsKeptToFourClasses() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(JavaScriptParser|ShapeReader|SureCallReader|GuestJson)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.oracle..")
                .check(CLASSES);
    }

    @Test
    void theWebServerStaysBehindOnePackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.codemode.http")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.eclipse.jetty..")
                .check(CLASSES);
    }
}
