package dev.codemode.sandbox;

/** A call's answer or a timer reached the script. The key is the same whenever a script does the same thing. */
public record Event(String key, long epochMillis) {}
