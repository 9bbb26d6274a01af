package dev.codemode.store;

/** How a database holds text. */
enum TextForm {
    PLAIN,

    /** PostgreSQL refuses U+0000, which a script or an error may hold. It is escaped with the noncharacter U+FFFF. */
    WITHOUT_NUL;

    private static final String ESCAPE = "\uFFFF";

    String write(String text) {
        return this == PLAIN ? text : text.replace(ESCAPE, ESCAPE + "1").replace("\0", ESCAPE + "0");
    }

    String read(String stored) {
        return this == PLAIN ? stored : stored.replace(ESCAPE + "0", "\0").replace(ESCAPE + "1", ESCAPE);
    }
}
