package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Fits what servers say about their own use into the room that a page has for it. */
final class ServerInstructions {
    /** A shorter start of a text would say nothing. */
    private static final int MIN_CHARS = 60;

    /** The marks of the comment that a text stands in. */
    private static final int FRAME_CHARS = 10;

    private ServerInstructions() {}

    /** Short texts stay whole, and long ones share what is left equally. One that is cut says where the rest is. */
    static Map<ServerName, String> fit(List<Server> servers, int maxChars, Secrets secrets) {
        List<Server> shortestFirst = servers.stream()
                .filter(server ->
                        !server.instructions().isBlank() && !server.tools().isEmpty())
                .sorted(Comparator.comparingInt(server -> server.instructions().length()))
                .toList();
        Map<ServerName, String> fitted = new HashMap<>();
        int room = maxChars;
        for (int i = 0; i < shortestFirst.size(); i++) {
            Server server = shortestFirst.get(i);
            // Half a secret would not be recognised.
            String text = secrets.redactDeclarations(server.instructions().strip());
            int share = room / (shortestFirst.size() - i) - FRAME_CHARS;
            String pointer = " help(%s) in a script has the rest."
                    .formatted(Json.quote(server.name().path()));
            int kept = share - pointer.length() - 1;
            if (text.length() <= share || kept >= MIN_CHARS) {
                String shown = text.length() <= share ? text : Text.start(text, kept) + pointer;
                fitted.put(server.name(), shown);
                room -= shown.length() + FRAME_CHARS;
            }
        }
        return fitted;
    }
}
