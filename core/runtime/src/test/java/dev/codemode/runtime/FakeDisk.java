package dev.codemode.runtime;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Tools with state: texts by path, and tickets that get a number when they are opened. */
final class FakeDisk {
    record At(String path) {}

    record Content(String path, String text) {}

    record Title(String title) {}

    record Ticket(int number, String title, List<String> labels) {}

    record Note(Object on, String text) {}

    final Map<String, String> texts = new ConcurrentSkipListMap<>();

    /** Each call so far, in short. */
    final List<String> calls = new CopyOnWriteArrayList<>();

    private final AtomicInteger tickets = new AtomicInteger();

    JavaTools tools() {
        return JavaTools.named("disk").methodsOf(this);
    }

    void reset(String... pathsAndTexts) {
        calls.clear();
        texts.clear();
        tickets.set(40);
        for (int i = 0; i < pathsAndTexts.length; i += 2) {
            texts.put(pathsAndTexts[i], pathsAndTexts[i + 1]);
        }
    }

    List<String> writes() {
        return calls.stream().filter(call -> !call.matches("(read|list)\\b.*")).toList();
    }

    @ScriptTool(value = "Read a text", readOnly = true)
    public String read(At at) {
        calls.add("read " + at.path());
        return Objects.requireNonNull(texts.get(at.path()), "no such text");
    }

    @ScriptTool(value = "List the paths", readOnly = true)
    public List<String> list() {
        calls.add("list");
        return List.copyOf(texts.keySet());
    }

    @ScriptTool("Write a text")
    public void write(Content content) {
        calls.add("write " + content.path() + "=" + content.text());
        texts.put(content.path(), content.text());
    }

    @ScriptTool("Remove a text")
    public void remove(At at) {
        calls.add("remove " + at.path());
        texts.remove(at.path());
    }

    @ScriptTool("Open a ticket")
    public Ticket open(Title title) {
        calls.add("open " + title.title());
        return new Ticket(tickets.incrementAndGet(), title.title(), List.of("new"));
    }

    @ScriptTool("Add a note")
    public void note(Note note) {
        calls.add("note " + note.on() + ": " + note.text());
    }
}
