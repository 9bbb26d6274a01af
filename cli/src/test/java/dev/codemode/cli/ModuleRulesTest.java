package dev.codemode.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ModuleRulesTest {
    static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.codemode");

    @Test
    void eachModuleUsesOnlyThoseThatItMay() {
        // These modules keep the package names that they were released under, as parts of connectors.
        String config = "dev.codemode.connectors.config..";
        String httpClient = "dev.codemode.connectors.http..";
        String model = "dev.codemode.connectors.model..";
        LayeredArchitecture modules = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("config")
                .definedBy(config)
                .layer("http-client")
                .definedBy(httpClient)
                .layer("model")
                .definedBy(model)
                .layer("connectors")
                .definedBy(resideInAPackage("dev.codemode.connectors..")
                        .and(resideOutsideOfPackages(config, httpClient, model)));
        for (String module : List.of(
                "catalog",
                "protocol",
                "typegen",
                "sandbox",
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
                .whereLayer("config")
                .mayOnlyAccessLayers("catalog")
                .whereLayer("http-client")
                .mayOnlyAccessLayers("catalog", "config")
                .whereLayer("model")
                .mayOnlyAccessLayers("catalog", "config", "http-client")
                .whereLayer("connectors")
                .mayOnlyAccessLayers("catalog", "protocol", "config", "http-client")
                .whereLayer("store")
                .mayNotAccessAnyLayer()
                .whereLayer("snippets")
                .mayOnlyAccessLayers("catalog", "sandbox", "store")
                .whereLayer("runtime")
                .mayOnlyAccessLayers(
                        "catalog",
                        "typegen",
                        "sandbox",
                        "config",
                        "http-client",
                        "model",
                        "connectors",
                        "store",
                        "snippets")
                .whereLayer("mcp")
                .mayOnlyAccessLayers("catalog", "protocol", "runtime", "http")
                .whereLayer("http")
                .mayOnlyAccessLayers("catalog", "http-client", "runtime")
                .whereLayer("console")
                .mayOnlyAccessLayers("catalog", "runtime", "http")
                .check(CLASSES);
    }

    @Test
    void onlyAWorkerLoadsAnEngineOrAParser() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.codemode.sandbox.worker..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.graalvm..", "com.oracle..", "com.caoccao..")
                .check(CLASSES);
    }

    @Test
    void theEnginesUnsupportedApiIsKeptToOnePackageAndFourClasses() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.codemode.sandbox.worker.internal")
                .and()
                .haveNameNotMatching(".*\\.(JavaScriptParser|ShapeReader|SureCallReader|LineSampler)(\\$.*)?")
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
