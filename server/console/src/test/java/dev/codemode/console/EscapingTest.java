package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.runOf;
import static dev.codemode.console.TeamFixture.save;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.net.URLEncoder;
import java.util.Map;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Scripts, tools and snippets are written by models and strangers, and their text ends up in an admin's browser. */
@ExtendWith(TeamFixture.class)
class EscapingTest {
    private static final String MARKUP = "\"'></pre></textarea><i id=stray>&amp;";
    private static final String LITERAL = Json.quote(MARKUP);

    private final Browser admin = SERVER.loggedIn("token-of-root");
    private final Browser ada = SERVER.loggedIn("token-of-ada");

    @Test
    void aRunsCodeArgumentsResultsAndErrorAreText() {
        String code = "await shop.order({id: %1$s}); await shop.find({id: arg}).catch(() => {}); throw new Error(%1$s)"
                .formatted(LITERAL);
        String run = ADA.postJson("/api/runs", Map.of("code", code, "arg", MARKUP, "session", MARKUP))
                .json()
                .path("run")
                .stringValue();
        assertShowsAsText(admin.open("/runs/" + run));
        assertShowsAsText(admin.open("/runs"));
    }

    @Test
    void aCallThatWaitsForApprovalIsText() {
        String run = runOf("shop.remove({id: " + LITERAL + "})");
        assertShowsAsText(admin.open("/approvals"));
        assertShowsAsText(admin.open("/runs/" + run));
    }

    @Test
    void aSnippetsHeaderSourceFormAndReplyAreText() {
        save("marked-up", """
                // @description: %s
                // @input: {"type": "object", "properties": {"text": {"type": "string", "description": %2$s, "default": %2$s},
                //   "any": {}, "choice": {"enum": [%2$s]}, %2$s: {"type": "string"}}}
                console.log(args.text); return args.any
                """.formatted(MARKUP, LITERAL));
        assertShowsAsText(admin.open("/approvals"));
        assertShowsAsText(ada.open("/snippets"));
        Browser.Tab ran = ada.open("/snippets/marked-up")
                .fill("arg.text", MARKUP)
                .fill("arg.any", LITERAL)
                .press("Run");
        assertShowsAsText(ran);
        assertThat(ran.texts("#result")).containsExactly(MARKUP);
        assertThat(ran.html.select("[name=arg.text], [name=arg.any]"))
                .extracting(Element::val)
                .containsExactly(MARKUP, LITERAL);
    }

    @Test
    void whatAnAddressHoldsIsText() {
        String encoded = URLEncoder.encode(MARKUP, UTF_8);
        Browser.Tab search = admin.open("/snippets?q=" + encoded);
        assertThat(search.html.select("#stray")).isEmpty();
        assertThat(search.html.expectFirst("[name=q]").val()).isEqualTo(MARKUP);
        assertThat(admin.open("/runs/%3Ci%3E").alert()).isEqualTo("404 there is no run <i> in the journal");
    }

    @Test
    void controlCharactersCannotHideOrReorderWhatIsApproved() {
        Browser.Tab tab = admin.open("/runs/" + runOf("shop.remove({id: 'a' + String.fromCharCode(0x202e) + 'b'})"));
        assertThat(tab.texts(".attention pre")).singleElement().asString().contains("a\\u202eb");
    }

    @Test
    void aConfiguredSecretIsOnNoPage() {
        String run = runOf("shop.order({id: 'token-of-' + 'root'})");
        assertThat(admin.open("/runs/" + run).answer.body())
                .contains("[redacted]")
                .doesNotContain("token-of-root");
        assertThat(admin.open("/runs/token-of-bob").alert()).isEqualTo("404 there is no run [redacted] in the journal");
    }

    private static void assertShowsAsText(Browser.Tab tab) {
        assertThat(tab.html.select("#stray")).isEmpty();
        assertThat(tab.html.text()).contains("</textarea><i id=stray>&amp;");
    }
}
