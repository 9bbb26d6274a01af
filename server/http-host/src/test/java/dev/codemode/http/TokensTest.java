package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokensTest {
    @AutoClose
    private final TestHost server = new TestHost("{" + TestHost.TOKENS + "}");

    @ParameterizedTest
    @CsvSource({"token-of-ada, ada user", "ada-in-person, ada user person", "token-of-root, root admin"})
    void aTokenSaysWhoIsAskingAndInWhichRole(String token, String user) {
        assertThat(server.with(token).get("/me").body()).isEqualTo(user);
    }

    @Test
    void noTokenGetsAPlainChallenge() {
        Web.Answer answer = server.stranger().get("/me");
        assertThat(answer.refusal()).isEqualTo("401 A bearer token is needed");
        assertThat(answer.header("WWW-Authenticate")).isEqualTo("Bearer realm=\"codemode\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"token-of-eve", "token-of-ad", "TOKEN-OF-ADA"})
    void aWrongTokenIsCalledInvalid(String token) {
        Web.Answer answer = server.with(token).get("/me");
        assertThat(answer.refusal()).isEqualTo("401 The token is not valid");
        assertThat(answer.header("WWW-Authenticate")).isEqualTo("Bearer realm=\"codemode\", error=\"invalid_token\"");
    }

    @Test
    void theSchemeMayBeInAnyCaseAndFollowedBySeveralSpaces() {
        assertThat(server.stranger()
                        .get("/me", "Authorization", "bEARER   token-of-bob")
                        .body())
                .isEqualTo("bob user");
    }

    @ParameterizedTest
    @ValueSource(strings = {"token-of-ada", "Basic token-of-ada", "Bearer", "Bearer token-of-ada token-of-bob"})
    void anyOtherAuthorizationCountsAsNoToken(String header) {
        assertThat(server.stranger().get("/me", "Authorization", header).refusal())
                .isEqualTo("401 A bearer token is needed");
    }

    @Test
    void tokensAndRolesChangeWithoutARestart() {
        assertThat(server.with("token-of-root").get("/me").body()).isEqualTo("root admin");
        server.home.configure("""
                {"auth": {"tokens": [{"name": "eve", "token": "token-of-eve"}, {"name": "root", "token": "token-of-root"}]}}
                """);
        assertThat(server.with("token-of-eve").get("/me").body()).isEqualTo("eve user");
        assertThat(server.with("token-of-root").get("/me").body()).isEqualTo("root user");
        assertThat(server.with("token-of-ada").get("/me").refusal()).isEqualTo("401 The token is not valid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[]", "[{\"name\": \"ada\", \"token\": \"${UNSET}\"}]"})
    void authenticationWithNoUsableTokenLetsNobodyIn(String tokens) {
        server.home.configure("{\"auth\": {\"tokens\": " + tokens + "}}");
        assertThat(server.stranger().get("/me").refusal()).isEqualTo("401 A bearer token is needed");
        assertThat(server.with("${UNSET}").get("/me").refusal()).isEqualTo("401 The token is not valid");
    }

    @Test
    void withoutAuthenticationEveryClientOnLoopbackIsTheOwner() {
        server.home.configure("{}");
        assertThat(server.stranger().get("/me").body()).isEqualTo(" admin person");
        assertThat(server.with("anything").get("/me").body()).isEqualTo(" admin person");
    }

    @Test
    void anEditCannotOpenAServerThatListensBeyondLoopback() {
        Authenticator exposed = new Authenticator(server.codemode, new Addresses("0.0.0.0"), server.clock);
        server.home.configure("{}");
        assertThat(exposed.anonymousUser()).isEmpty();
    }
}
