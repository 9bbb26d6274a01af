package dev.codemode.console;

import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.save;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.codemode.catalog.Json;
import java.util.Map;
import java.util.stream.IntStream;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

@ExtendWith(TeamFixture.class)
class SnippetPagesTest {
    private final Browser ada = SERVER.loggedIn("token-of-ada");

    @Test
    void aFormHasAFieldForEachPropertyAndGivesTheSnippetValuesOfItsType() {
        save("typed", """
                // @input: {"type": "object", "required": ["text", "count"], "properties": {"text": {"type": "string"},
                //   "count": {"type": "integer", "default": 3}, "flag": {"type": "boolean"}, "list": {"type": "array"}}}
                return JSON.stringify([args.text, args.count, args.flag, args.list])
                """);
        Browser.Tab form = ada.open("/snippets/typed");
        assertThat(form.html.select("[name^=arg]"))
                .extracting(field -> field.attr("name"), field -> field.hasAttr("required"))
                .containsExactly(
                        tuple("arg.text", true),
                        tuple("arg.count", false),
                        tuple("arg.flag", false),
                        tuple("arg.list", false));
        assertThat(form.html.expectFirst("[name=arg.count]").attr("placeholder"))
                .isEqualTo("3");

        form.html.expectFirst("option[value=false]").attr("selected", true);
        Browser.Tab ran =
                form.fill("arg.text", "12").fill("arg.list", "[1, {}]").press("Run");
        assertThat(ran.texts("#result")).containsExactly("[\"12\",3,false,[1,{}]]");
        assertThat(ran.fill("arg.count", "5").press("Run").texts("#result")).containsExactly("[\"12\",5,false,[1,{}]]");
        Browser.Tab refused = ran.fill("arg.count", "many").press("Run");
        assertThat(refused.alert()).startsWith("400 count: ");
        assertThat(refused.html.select("[aria-invalid]"))
                .extracting(Element::val)
                .containsExactly("many");
    }

    @Test
    void aSnippetWithoutPropertiesTakesItsWholeArgumentAsJson() {
        save("untyped", "args.n * 2");
        assertThat(ada.open("/snippets/untyped")
                        .fill("arg", "{\"n\": 4}")
                        .press("Run")
                        .texts("#result"))
                .containsExactly("8");
    }

    @Test
    void aFormThatTheBrowserSendsAgainRepeatsNoWriteAndANewOneDoes() {
        Browser.Tab form = ada.open("/snippets/order").fill("arg.id", "tea");
        form.press("Run");
        Browser.Tab again = form.press("Run");
        assertThat(again.texts("#result")).containsExactly("ordered");
        assertThat(SERVER.writes).containsExactly("order tea");
        again.press("Run");
        assertThat(SERVER.writes).containsExactly("order tea", "order tea");
    }

    @Test
    void aDryRunListsTheWritesAndMakesNone() {
        Browser.Tab tab = ada.open("/snippets/order").fill("arg.id", "tea").press("Dry run");
        assertThat(tab.texts("[aria-label=Outcome]")).singleElement().asString().contains("shop.order", "held");
        assertThat(SERVER.writes).isEmpty();
    }

    @Test
    void versionsShowWhatChangedAndCanBeGoneBackTo() {
        save("versioned", "const n = 1\nreturn n");
        save("versioned", "const n = 2\nreturn n");
        Browser.Tab tab = ada.open("/snippets/versioned");
        assertThat(tab.texts("details[open] .removed, details[open] .added"))
                .containsExactly("-const n = 1", "+const n = 2");
        Browser.Tab back = tab.press("Go back to this version");
        assertThat(back.texts("summary strong")).containsExactly("3", "2", "1");
        assertThat(back.press("Run").texts("#result")).containsExactly("1");
    }

    @Test
    void anAdminPublishesTheVersionThatTheyHaveReadAndNoLaterOne() {
        String card = "section:has(h3:contains(reviewed))";
        Browser admin = SERVER.loggedIn("token-of-root");
        Browser bob = SERVER.loggedIn("token-of-bob");
        save("reviewed", "'first'");
        Browser.Tab stale = admin.open("/approvals");
        save("reviewed", "'second'");
        assertThat(stale.press(card, "Yes, publish").alert())
                .isEqualTo("400 reviewed is at version 2 by now; read that first");
        assertThat(bob.open("/snippets").texts("tbody a")).contains("sum").doesNotContain("reviewed");

        admin.open("/approvals").press(card, "Yes, publish");
        assertThat(bob.open("/snippets").texts("tbody a")).contains("reviewed");
    }

    @Test
    void versionsComeTwentyToAPage() {
        IntStream.rangeClosed(1, 22).forEach(version -> save("often", "return " + version));
        Browser.Tab newest = ada.open("/snippets/often");

        assertThat(newest.texts("summary strong")).hasSize(20).startsWith("22");
        assertThat(ada.open(newest.html.expectFirst("#older").attr("href").replace("#versions", ""))
                        .texts("summary strong"))
                .containsExactly("2", "1");
    }

    @Test
    void aFormWhoseRunFailedHalfwayGoesOnFromThere() {
        save("halfway", "await shop.order({id: args.id}); await shop.find({id: args.id})");
        Browser.Tab failed =
                ada.open("/snippets/halfway").fill("arg", "{\"id\": \"tea\"}").press("Run");

        failed.press("Yes, resume").press("Run");

        assertThat(SERVER.writes).containsExactly("order tea");
    }

    @ParameterizedTest
    @CsvSource({".5, 0.5", "-.5, -0.5", "+3, 3", "007, 7", "' 12. ', 12", "0, 0", "1e3, 1E+3", "'1,5', '\"1,5\"'"})
    void aNumberIsTakenAsPeopleTypeIt(String typed, String json) {
        JsonNode schema =
                Json.parse("{\"properties\": {\"n\": {\"anyOf\": [{\"type\": \"number\"}, {\"type\": \"null\"}]}}}");

        assertThat(Json.write(SnippetForm.read(schema, Map.of("arg.n", typed)).path("n")))
                .isEqualTo(json);
    }

    @Test
    void searchFindsASnippetByItsDescription() {
        assertThat(ada.open("/snippets?q=numbers").texts("tbody a")).containsExactly("sum");
        assertThat(ada.open("/snippets?q=zebra").texts(".empty")).containsExactly("No snippet matches.");
    }
}
