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
        for (String module :
                List.of("catalog", "typegen", "sandbox", "connectors", "store", "snippets", "runtime", "mcp", "cli")) {
            modules = modules.layer(module).definedBy("dev.codemode." + module + "..");
        }
        modules.whereLayer("catalog")
                .mayNotAccessAnyLayer()
                .whereLayer("typegen")
                .mayOnlyAccessLayers("catalog")
                .whereLayer("sandbox")
                .mayNotAccessAnyLayer()
                .whereLayer("connectors")
                .mayOnlyAccessLayers("catalog")
                .whereLayer("store")
                .mayNotAccessAnyLayer()
                .whereLayer("snippets")
                .mayOnlyAccessLayers("catalog", "sandbox", "store")
                .whereLayer("runtime")
                .mayOnlyAccessLayers("catalog", "typegen", "sandbox", "connectors", "store", "snippets")
                .whereLayer("mcp")
                .mayOnlyAccessLayers("runtime")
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
    void theEnginesUnsupportedParserIsKeptToThreeClasses() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(JavaScriptParser|ShapeReader|SureCallReader)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.oracle..")
                .check(CLASSES);
    }

    @Test
    void theMcpSdkStaysAtTheEdges() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.codemode.connectors", "dev.codemode.mcp")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.modelcontextprotocol..", "reactor..")
                .check(CLASSES);
    }
}
