package dev.codemode.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Another site can make a browser send a form, with its cookie, but cannot know the form's token. */
class FormTokenTest {
    private static final String REFUSED =
            "403 This form is not from this console, or is out of date. Load the page again.";
    private static final String TRIGGER = "\"triggers\": {\"tick\": {\"snippet\": \"any\", \"everyMs\": 60000}}";

    @AutoClose
    private final TestServer server = new TestServer("{" + TestServer.TOKENS + ", " + TRIGGER + "}");

    @Test
    void anActionNeedsTheTokenOfThisVeryBrowser() {
        Browser admin = server.loggedIn("token-of-root");
        String ofAnother = server.loggedIn("token-of-root").open("/").formToken();
        assertThat(admin.post("/do/PAUSE_TRIGGER", Map.of("name", "tick")).alert())
                .isEqualTo(REFUSED);
        assertThat(pause(admin, ofAnother).alert()).isEqualTo(REFUSED);
        assertThat(isPaused()).isFalse();

        assertThat(pause(admin, admin.open("/").formToken()).status()).isEqualTo(303);
        assertThat(isPaused()).isTrue();
    }

    @Test
    void everyFormIsCheckedBeforeItIsRead() {
        Browser admin = server.loggedIn("token-of-root");
        for (String path : List.of("/login", "/logout", "/servers", "/snippets/any")) {
            assertThat(admin.post(path, Map.of("token", "token-of-ada")).alert())
                    .as(path)
                    .isEqualTo(REFUSED);
        }
        assertThat(admin.open("/").texts(".account > span")).containsExactly("root admin");
    }

    @Test
    void aServerWithoutAuthenticationChecksItToo() {
        server.home.configure("{" + TRIGGER + "}");
        assertThat(pause(server.browser(), "").alert()).isEqualTo(REFUSED);
        assertThat(isPaused()).isFalse();
    }

    @Test
    void aFormsTokenIsNoLogin() {
        Browser stranger = server.browser();
        assertThat(pause(stranger, stranger.open("/").formToken()).texts("h1")).containsExactly("Log in");
        assertThat(isPaused()).isFalse();
    }

    @Test
    void aLinkPerformsNoAction() {
        assertThat(server.loggedIn("token-of-root")
                        .open("/do/PAUSE_TRIGGER?name=tick")
                        .alert())
                .isEqualTo("404 There is nothing here");
        assertThat(isPaused()).isFalse();
    }

    @Test
    void aFormCanDoOnlyWhatAButtonCanAndWhatItsUserMay() {
        Browser ada = server.loggedIn("ada-in-person");
        String formToken = ada.open("/").formToken();
        assertThat(ada.post("/do/EVAL", Map.of("form_token", formToken, "code", "1"))
                        .alert())
                .isEqualTo("404 There is nothing here");
        assertThat(pause(ada, formToken).alert()).isEqualTo("403 only an admin can steer triggers");
        assertThat(ada.post("/servers", Map.of("form_token", formToken)).alert())
                .isEqualTo("403 Only an admin can test the servers");
    }

    private static Browser.Tab pause(Browser browser, String formToken) {
        return browser.post("/do/PAUSE_TRIGGER", Map.of("form_token", formToken, "name", "tick"));
    }

    private boolean isPaused() {
        return server.codemode.triggers().list().at("/0/paused").booleanValue();
    }
}
