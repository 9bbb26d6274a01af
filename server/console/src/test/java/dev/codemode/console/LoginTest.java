package dev.codemode.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LoginTest {
    @AutoClose
    private final TestServer server = new TestServer("{" + TestServer.TOKENS + "}");

    private final Browser browser = server.browser();

    @Test
    void everyPageAsksAStrangerToLogIn() {
        for (String path :
                List.of("/", "/runs", "/runs/r_1", "/approvals", "/snippets", "/tools", "/jobs", "/servers")) {
            Browser.Tab tab = browser.open(path);
            assertThat(tab.status()).as(path).isEqualTo(401);
            assertThat(tab.answer.header("WWW-Authenticate")).isEqualTo("Bearer realm=\"codemode\"");
            assertThat(tab.texts("h1, nav")).containsExactly("Log in");
        }
    }

    @Test
    void loggingInLeadsBackToThePageThatWasAskedFor() {
        Browser.Tab tab = browser.open("/jobs?state=dead")
                .fill("token", " token-of-ada\n")
                .press("Log in");
        assertThat(tab.texts("[aria-current]")).containsExactly("jobs", "dead 0");
        assertThat(tab.texts(".account > span")).containsExactly("ada user");
    }

    @Test
    void aWrongTokenIsRefusedAndNotShownAgain() {
        Browser.Tab tab = browser.open("/").fill("token", "token-of-eve").press("Log in");
        assertThat(tab.alert()).isEqualTo("401 That token is not valid.");
        assertThat(tab.answer.body()).doesNotContain("token-of-eve");
        assertThat(browser.open("/").status()).isEqualTo(401);
    }

    @Test
    void aLoginLeadsOnlyToAPageOfTheConsole() {
        for (String back :
                List.of("https://other.example.com", "//other.example.com", "/\\other", "/logout", "/a\r\nB: c")) {
            assertThat(logIn(back).header("Location")).as(back).isEqualTo("/");
        }
    }

    @Test
    void aLoginGetsANewCookieThatScriptsCannotRead() {
        Browser planted = server.browser();
        planted.open("/");
        browser.cookie = planted.cookie;
        assertThat(logIn("/").header("Set-Cookie")).matches("codemode=[0-9a-f-]{36}; Path=/; HttpOnly; SameSite=Lax");
        assertThat(browser.open("/").status()).isEqualTo(200);
        assertThat(planted.open("/").status()).isEqualTo(401);
    }

    @Test
    void underHttpsTheCookieIsSecureAndBoundToTheHost() {
        server.home.configure("{" + TestServer.TOKENS + ", \"http\": {\"url\": \"https://team.example.com\"}}");
        assertThat(logIn("/").header("Set-Cookie"))
                .startsWith("__Host-codemode=")
                .endsWith("; Secure");
        assertThat(browser.open("/").status()).isEqualTo(200);
        browser.cookie = browser.cookie.replace("__Host-", "");
        assertThat(browser.open("/").status()).isEqualTo(401);
    }

    @Test
    void loggingOutEndsTheLoginForEveryCopyOfTheCookie() {
        Browser ada = server.loggedIn("token-of-ada");
        browser.cookie = ada.cookie;
        assertThat(browser.open("/logout").status()).isEqualTo(200);
        assertThat(ada.open("/").press("Log out").status()).isEqualTo(401);
        assertThat(browser.open("/").status()).isEqualTo(401);
    }

    @Test
    void aLoginFollowsItsTokenThroughEditsOfTheConfiguration() {
        Browser ada = server.loggedIn("token-of-ada");
        Browser root = server.loggedIn("token-of-root");
        server.home.configure("{\"auth\": {\"tokens\": [{\"name\": \"root\", \"token\": \"token-of-root\"}]}}");
        assertThat(ada.open("/").status()).isEqualTo(401);
        assertThat(root.open("/").texts(".account > span")).containsExactly("root user");
    }

    @Test
    void aBearerTokenOpensThePagesButACookieDoesNotOpenTheApi() {
        assertThat(server.with("token-of-ada").get("/runs").status()).isEqualTo(200);
        assertThat(new Browser(server.with("token-of-eve")).open("/runs").alert())
                .isEqualTo("401 The token is not valid");
        assertThat(server.loggedIn("token-of-ada").open("/api/runs").answer.refusal())
                .isEqualTo("401 A bearer token is needed");
    }

    @Test
    void pagesCountAgainstTheUsersRate() {
        server.home.configure("{" + TestServer.TOKENS + ", \"http\": {\"requestsPerMinute\": 1}}");
        Browser.Tab second = server.loggedIn("token-of-ada").open("/runs");
        assertThat(second.alert()).startsWith("429 You have made over 1 requests in a minute");
        assertThat(second.answer.header("Retry-After")).matches("\\d+");
    }

    @Test
    void withoutAuthenticationThereIsNoLogin() {
        server.home.configure("{}");
        Browser.Tab tab = browser.open("/");
        assertThat(tab.texts("h1, .account")).containsExactly("Overview");
    }

    private Web.Answer logIn(String back) {
        String formToken = browser.open("/").formToken();
        return browser.post("/login", Map.of("form_token", formToken, "token", "token-of-ada", "back", back)).answer;
    }
}
