package dev.codemode.connectors.openapi;

/** A request's body, with its {@code Content-Type}. */
@SuppressWarnings("ArrayRecordComponent") // Payloads are never compared.
record Payload(String contentType, byte[] bytes) {}
