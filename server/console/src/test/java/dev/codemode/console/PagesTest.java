package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.runOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TeamFixture.class)
class PagesTest {
    private final Browser ada = SERVER.loggedIn("token-of-ada");

    @ParameterizedTest
    @ValueSource(strings = {"Overview", "Runs", "Approvals", "Snippets", "Tools", "Jobs", "Servers"})
    void eachSectionIsInTheNavigationAndMayLoadOnlyFromItsOwnServer(String title) {
        String link = "header nav a:containsOwn(" + title + ")";
        Browser.Tab tab = ada.open(ada.open("/runs").html.expectFirst(link).attr("href"));
        assertThat(tab.texts("h1")).containsExactly(title);
        assertThat(tab.html.expectFirst(link).attr("aria-current")).isEqualTo("page");
        assertThat(tab.answer.header("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self';", "form-action 'self';", "frame-ancestors 'none'");
    }

    @ParameterizedTest
    @CsvSource({"console.css, text/css", "live.js, text/javascript", "icon.svg, image/svg+xml"})
    void theAssetsNeedNoLogin(String name, String type) {
        Web.Answer asset = SERVER.with("").get("/assets/" + name);
        assertThat(asset.status()).isEqualTo(200);
        assertThat(asset.header("Content-Type")).startsWith(type);
    }

    @Test
    void whatIsNotThereIsExplained() {
        assertThat(ada.open("/runs/r_none").alert()).isEqualTo("404 there is no run r_none in the journal");
        assertThat(ada.open("/jobs/j_none").alert()).isEqualTo("404 there is no job j_none");
        assertThat(ada.open("/snippets/sun").alert()).startsWith("404 there is no snippet named sun");
        assertThat(ada.open("/jobs?state=odd").alert()).startsWith("400 a job's state is one of");
        assertThat(ADA.get("/assets/other.css").refusal()).isEqualTo("404 There is nothing here");
        assertThat(ADA.send("PUT", "/runs", "").header("Allow")).isEqualTo("GET, POST");
    }

    @Test
    void aRunShowsEachCallWithItsArgumentsAndItsResultOrError() {
        String run = runOf("await shop.add({a: 40, b: 2})\nawait shop.find({id: 'x'})");
        Browser.Tab tab = ada.open("/runs/" + run);
        assertThat(tab.texts("h1")).containsExactly(run + " failed");
        assertThat(tab.texts(".call .name")).containsExactly("shop.add", "shop.find");
        assertThat(tab.texts("#call-0 pre")).containsExactly("{\n  \"a\": 40,\n  \"b\": 2\n}", "42");
        assertThat(tab.texts("#call-1 h3")).containsExactly("Arguments · line 2 · read", "TOOL_ERROR");
        assertThat(tab.texts("#call-1 pre")).endsWith("no item x");
    }

    @Test
    void aRunIsShownToItsUserAndToAnAdminAndToNobodyElse() {
        String run = runOf("1");
        Browser bob = SERVER.loggedIn("token-of-bob");
        for (String list : List.of("/", "/runs")) {
            assertThat(ada.open(list).texts("#runs a")).startsWith(run);
            assertThat(SERVER.loggedIn("token-of-root").open(list).texts("#runs a"))
                    .startsWith(run);
            assertThat(bob.open(list).texts("#runs a")).isEmpty();
        }
        assertThat(bob.open("/runs/" + run).alert()).isEqualTo("404 there is no run " + run + " in the journal");
    }

    @Test
    void toolsAreListedWithTheirEffectsAndLeadToTheirDeclarations() {
        Browser.Tab tools = ada.open("/tools");
        assertThat(tools.texts("tbody tr"))
                .contains("shop.add Add <b>two</b> numbers read-only", "shop.order Change an item writes");
        Browser.Tab add =
                ada.open(tools.html.expectFirst("a:containsOwn(shop.add)").attr("href"));
        assertThat(add.texts("#declaration")).singleElement().asString().contains("function add(", "Promise<number>");
    }

    @Test
    void onlyAnAdminSeesTheDatabaseAndTheTriggers() {
        Browser admin = SERVER.loggedIn("token-of-root");
        assertThat(admin.open("/servers").press("Test them all").texts("dt")).containsExactly("Database", "Nodes");
        assertThat(admin.open("/jobs").texts("#triggers strong")).containsExactly("push", "other");
        assertThat(ada.open("/servers").texts("main dt, main button")).isEmpty();
        assertThat(ada.open("/jobs").texts("#triggers")).isEmpty();
    }

    @Test
    void aJobCanBeCancelledAndRetriedFromItsPage() {
        String job = ADA.queue("sum?delay_ms=3600000", "{\"a\": 5}");
        Browser.Tab cancelled = ada.open(job.replace("/api", "")).press("Cancel");
        assertThat(cancelled.texts("h1 .badge")).containsExactly("cancelled");
        cancelled.press("Retry");
        assertThat(ADA.awaitEnd(job).path("state").stringValue()).isEqualTo("done");
        assertThat(ada.open(job.replace("/api", "")).texts("#result")).containsExactly("7");
    }
}
