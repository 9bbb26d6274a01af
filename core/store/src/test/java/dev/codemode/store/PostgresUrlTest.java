package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            db:5432/state?password=a@b/c                           | db:5432/state      | a@b/c
            me@db:5432/state?ssl&password=a@b/c                    | db:5432/state      | a@b/c
            me:old@db/state?password=a@b/c                         | db/state           | a@b/c
            db:5432/state?user=me@corp&sslrootcert=/ca&password=pw | db:5432/state      | pw
            me:a@b/c@db/state                                      | db/state           | a@b/c
            me:a/b?c=d@db/state                                    | db/state           | a/b?c=d
            me:a@b/c?d@db/state                                    | db/state           | a@b/c?d
            me:pw@[::1]:5432,b:1/state                             | [::1]:5432,b:1/state | pw
            """)
    void anUnescapedPasswordIsToldFromThePlace(String address, String place, String password) {
        PostgresUrl url = new PostgresUrl("postgresql://" + address);
        assertThat(url).hasToString("postgresql://" + place);
        assertThat(url.password()).isEqualTo(password);
    }

    @ParameterizedTest
    @ValueSource(strings = {"db?password=a@b/c", "db:5432/?password=a@b/c", "db/state&password=a"})
    void aPasswordParameterIsNeverTakenForThePlace(String address) {
        assertThatThrownBy(() -> new PostgresUrl("postgresql://" + address)).hasMessageStartingWith("must be like");
    }
}
