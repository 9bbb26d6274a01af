package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.Secrets;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The setting {@code telemetry}: where traces go.
 *
 * @param samplePercent of the runs whose client has not decided
 */
public record TelemetrySettings(URI endpoint, Map<String, String> headers, String serviceName, int samplePercent) {
    private static final String TRACES_PATH = "/v1/traces";

    /** Nothing without an endpoint. One from a variable may be empty, so that a deployment can do without. */
    static Optional<TelemetrySettings> read(Section section, Variables variables, Secrets secrets) {
        section.expectKeys(List.of("endpoint", "headers", "serviceName", "samplePercent"));
        Section address = section.isPresent() ? section.get("endpoint").required() : section.get("endpoint");
        Map<String, String> headers = section.get("headers").texts();
        headers.replaceAll((_, value) -> variables.expand(value));
        headers.forEach((name, value) -> {
            new SecretSpotter(secrets::learn)
                    .add(section.get("headers").get(name).path(), value);
            if (!name.matches("[\\w-]+") || !value.matches("[ -~]*")) {
                section.get("headers").get(name).problem("cannot be sent as a header");
            }
        });
        String service = section.get("serviceName").string().orElse("codemode");
        int percent = section.get("samplePercent").integer(0, 100).orElse(100);
        boolean isEmpty = address.string().map(variables::expand).orElse("").isEmpty();
        if (variables.lacking().isPresent()) {
            section.warning("sends no traces: it uses " + variables.lacking().get());
        }
        return isEmpty || variables.lacking().isPresent()
                ? Optional.empty()
                : HttpConfig.readUrl(address, variables)
                        .map(url -> url.getPath().matches("/?") ? url.resolve(TRACES_PATH) : url)
                        .map(url -> new TelemetrySettings(url, headers, service, percent));
    }

    @Override
    public String toString() {
        return "TelemetrySettings[" + serviceName + "]";
    }
}
