package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Script.Namespace;
import java.util.List;

/** Looks servers up for the guest. Handing it all of them would make each run slower with each server. */
record Namespaces(List<Namespace> all) {

    /** The exact name of the server that is this global, or empty. */
    String atGlobal(String identifier) {
        for (Namespace server : all) {
            if (server.global() && server.identifier().equals(identifier)) {
                return server.name();
            }
        }
        return "";
    }

    /** The exact name of the server that has this name or identifier, or empty. */
    String underTools(String key) {
        return all.stream()
                .filter(server ->
                        server.name().equals(key) || server.identifier().equals(key))
                .map(Namespace::name)
                .findFirst()
                .orElse("");
    }

    /** Whether a global could be a server's identifier and a tool's name joined. */
    boolean isPrefixed(String global) {
        return all.stream()
                .map(Namespace::identifier)
                .anyMatch(prefix -> global.startsWith(prefix) && global.startsWith("_", prefix.length()));
    }

    String namesJson() {
        return "["
                + String.join(
                        ",",
                        all.stream()
                                .map(server -> ShapeReader.quote(server.name()))
                                .toList()) + "]";
    }
}
