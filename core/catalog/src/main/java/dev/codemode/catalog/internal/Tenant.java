package dev.codemode.catalog.internal;

/** The user whom a call is for, as a detail of its client. A call has one only if other users share its server. */
public record Tenant(String name) {}
