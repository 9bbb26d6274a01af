package dev.codemode.console;

import java.util.Map;

/**
 * A template, and what it is to show.
 *
 * @param section the part of the navigation that it belongs to
 */
record View(String template, String section, Map<String, Object> values) {

    View(String template, Map<String, Object> values) {
        this(template, template, values);
    }
}
