package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretPlacesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgresql://ada:${secret:K}@db/shop        | postgresql://ada:a%2Fb%40c%3D@db/shop
            --dsn=redis://${secret:K}:${secret:K}@db    | --dsn=redis://a%2Fb%40c%3D:a%2Fb%40c%3D@db
            jdbc:mysql://db/shop?password=${secret:K}   | jdbc:mysql://db/shop?password=a%2Fb%40c%3D
            ${secret:K}                                 | a/b@c=
            ${secret:K}://db                            | a/b@c=://db
            --url https://a.test --key ${secret:K}      | --url https://a.test --key a/b@c=
            Endpoint=sb://a.test/;Key=${secret:K}       | Endpoint=sb://a.test/;Key=a/b@c=
            {"url":"https://a.test","k":"${secret:K}"}  | {"url":"https://a.test","k":"a/b@c="}
            """)
    void aSecretIsEncodedOnlyWithinAnAddress(String written, String filled) {
        Variables variables = new Variables(Map.of(), Path.of("."));
        variables.useSecrets(Map.of("K", "a/b@c="));

        assertThat(variables.expand(written)).isEqualTo(filled);
    }
}
