package dev.codemode.runtime.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.runtime.internal.common.Secrets;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeclarationPageTest {
    @Test
    void aRemarkIsCutBetweenCharacters() {
        DeclarationPage page = new DeclarationPage(800, 4000, false, new Secrets());
        page.remark("😀".repeat(200));
        assertThat(page.whole(List.of())).contains("// " + "😀".repeat(97) + "…\n");
    }
}
