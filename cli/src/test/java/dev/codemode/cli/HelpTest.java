package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.codemode.cli.internal.command.OwnPlacement;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

@Tag("slow")
class HelpTest {
    @Test
    void everyParameterAndOptionHasADescription() {
        List<CommandSpec> commands = new ClassFileImporter()
                .importPackagesOf(Main.class).stream()
                        .filter(type -> type.isAnnotatedWith(Command.class))
                        .map(JavaClass::reflect)
                        .map(type -> new CommandLine(type == Main.class ? new Main(new OwnPlacement()) : type)
                                .getCommandSpec())
                        .toList();

        assertThat(commands).extracting(CommandSpec::name).contains("codemode", "eval", "rollback");
        assertThat(commands.stream().flatMap(HelpTest::undescribed)).isEmpty();
    }

    private static Stream<String> undescribed(CommandSpec command) {
        return command.args().stream()
                .filter(argument -> String.join("", argument.description()).isBlank())
                .map(argument -> command.name() + ": " + argument);
    }
}
