package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.BOB;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.runOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Detached;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        assertThat(tab.texts("#call-1 pre")).containsExactly("{\n  \"a\": 40,\n  \"b\": 2\n}", "42");
        assertThat(tab.texts("#call-2 h3")).containsExactly("Arguments of this read", "TOOL_ERROR");
        assertThat(tab.texts("#call-2 pre")).endsWith("no item x");
        assertThat(tab.texts("#script .failed .badge")).containsExactly("shop.find", "failed");
    }

    @Test
    void aRunIsShownToItsUserAndToAnAdminAndToNobodyElse() {
        String run = runOf("1");
        Browser bob = SERVER.loggedIn("token-of-bob");
        for (String list : List.of("/", "/runs")) {
            assertThat(ada.open(list).texts("#runs .detail .mono")).startsWith(run);
            assertThat(SERVER.loggedIn("token-of-root").open(list).texts("#runs .detail .mono"))
                    .startsWith(run);
            assertThat(bob.open(list).texts("#runs .detail .mono")).isEmpty();
        }
        assertThat(bob.open("/runs/" + run).alert()).isEqualTo("404 there is no run " + run + " in the journal");
    }

    @Test
    void aLongTimelineHasPagesAndALineLinksToTheRightOne() {
        String run = runOf("for (let a = 0; a < 200; a++) await shop.add({a, b: 0})\nawait shop.order({id: 'last'})");
        Browser.Tab tab = ada.open("/runs/" + run);

        assertThat(tab.texts(".call")).hasSize(200);
        assertThat(tab.html.expectFirst("#line-2 a").attr("href")).isEqualTo("?calls=200#call-201");
        assertThat(ada.open("/runs/" + run + "?calls=200").texts(".call .name")).containsExactly("shop.order");
    }

    @Test
    void everyPartOfALargeValueCanBeReachedAndNoOtherUserReachesAny() {
        String run = runOf("({'a/b~': 'é😀'.repeat(15000), rows: Array.from({length: 2700}, (_, i) => i)})");

        List<String> leaves = leaves(ada.open("/runs/" + run), "#result");

        assertThat(String.join("", leaves.subList(0, 3))).isEqualTo("é😀".repeat(15000));
        assertThat(leaves.subList(3, leaves.size()))
                .isEqualTo(IntStream.range(0, 2700).mapToObj(String::valueOf).toList());
        Web.Answer download = ADA.get("/runs/" + run + "/download?at=/result/a~1b~0");
        assertThat(download.body()).isEqualTo("é😀".repeat(15000));
        assertThat(download.header("Content-Disposition"))
                .isEqualTo("attachment; filename=\"" + run + "-result-a-1b-0.txt\"");
        assertThat(List.of("download", "value?at=/result", "value?call=1"))
                .allMatch(part -> BOB.get("/runs/" + run + "/" + part).status() == 404);
        assertThat(ada.open("/runs/" + run + "/value?at=result").status()).isEqualTo(400);
    }

    @Test
    void aFormThatIsSentManyTimesAtOnceActsOnce() throws InterruptedException {
        Browser.Tab form = ada.open("/snippets/order").fill("arg.id", "tea");
        List<Future<Browser.Tab>> sent = IntStream.range(0, 6)
                .mapToObj(_ -> Detached.start(() -> form.press("Run")))
                .toList();

        for (Future<Browser.Tab> tab : sent) {
            assertThat(Detached.await(tab).texts("#result")).containsExactly("ordered");
        }
        assertThat(SERVER.writes).containsExactly("order tea");
    }

    @Test
    void aScriptThatFailedAfterAWriteIsMendedWithoutRepeatingIt() {
        Browser.Tab failed = ada.open("/try?run=" + runOf("await shop.order({id: 'a'}); oops"));
        Browser.Tab dry = failed.fill("code", "await shop.order({id: 'a'}); await shop.order({id: 'b'})")
                .press("Dry run");

        assertThat(dry.texts("#held pre")).singleElement().asString().contains("\"b\"");
        assertThat(dry.press("Yes, send them").texts("#result")).containsExactly("b");
        assertThat(SERVER.writes).containsExactly("order a", "order b");
        assertThat(SERVER.loggedIn("token-of-root")
                        .open("/runs/" + runOf("oops"))
                        .texts(".actions *"))
                .isEmpty();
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

    /** The texts of a tree, with all of its branches opened. */
    private List<String> leaves(Browser.Tab tab, String tree) {
        return tab.html.select(tree + " pre, " + tree + " [data-load] a").stream()
                .flatMap(part -> part.hasAttr("href")
                        ? leaves(ada.open(part.attr("href").replace("#value", "")), "#value").stream()
                        : Stream.of(part.wholeText()))
                .toList();
    }
}
